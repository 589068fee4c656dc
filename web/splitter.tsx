/** The bar between the source and the views, which the pointer or the arrow keys can move. */
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Language } from '../src/workbench/storage/work.js';
import { readPreference, writePreference } from './preferences.js';

const [LEAST, MOST, KEY_STEP] = [20, 75, 5];
/** FORTRAN has its CAL beside it. */
const USUAL: Record<Language, number> = { cal: 48, fortran: 57 };

interface Split {
  /** The source's share of the width. */
  percent: number;
  moveTo: (percent: number) => void;
}

export function useSplit(language: Language): Split {
  const chosen = useSignal(Number(readPreference('split')));
  return {
    percent: chosen.value || USUAL[language],
    moveTo(percent) {
      chosen.value = Math.round(Math.min(MOST, Math.max(LEAST, percent)));
      writePreference('split', String(chosen.value));
    },
  };
}

export function Splitter({ percent, moveTo }: Split): JSX.Element {
  const steps: Partial<Record<string, number>> = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP };
  return (
    <div
      class="splitter"
      role="separator"
      tabIndex={0}
      aria-label="Width of the source"
      aria-orientation="vertical"
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      aria-valuenow={percent}
      onKeyDown={({ key }) => steps[key] && moveTo(percent + steps[key])}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={(event) => {
        if (event.currentTarget.hasPointerCapture(event.pointerId)) {
          moveTo((100 * event.clientX) / innerWidth);
        }
      }}
    />
  );
}
