/** The bar at the top: the menu, Run and Stop, how the run stands, and sharing. */
import type { JSX } from 'preact';
import { mflopsOf, SECONDS_PER_CLOCK } from '../src/base/model/times.js';
import { counted, grouped } from '../src/base/source/wording.js';
import { duration } from '../src/inspect/analysis/report.js';
import type { Pause } from '../src/workbench/running/session.js';
import { DialogButton } from './dialogs/dialog-button.js';
import { ProgramMenu } from './dialogs/program-menu.js';
import { SettingsForm } from './dialogs/settings-form.js';
import { ShareForm } from './dialogs/share-form.js';
import icon from './icon.svg';
import { resume, run, stop } from './running.js';
import { activity, hasEnded, isAtRest, loaded, pause, progress } from './state.js';
import { isDark, switchTheme } from './theme.js';

const HEADLINES: Record<Pause['reason'], string> = {
  exit: 'Ended',
  abort: 'Aborted',
  breakpoint: 'At a breakpoint',
  stopped: 'Stopped',
  moved: 'Paused',
};

/** A word for the state, which a screen reader announces, and the figures, which it need not. */
function standing(): [headline: string, figures: string] {
  if (progress.value.awaitsInput) {
    return ['Waiting for input', 'Type it in the console'];
  }
  if (activity.value === 'running') {
    return ['Running', `${grouped(progress.value.clock)} CPs`];
  }
  if (pause.value === undefined) {
    const errors = loaded.value?.diagnostics.filter(({ severity }) => severity === 'error') ?? [];
    return ['Not run', errors.length > 0 ? counted(errors.length, 'error') : ''];
  }
  const { reason, totals, scene } = pause.value;
  const figures = [
    `${grouped(totals.clocks)} CPs`,
    duration(totals.clocks * SECONDS_PER_CLOCK),
    `${mflopsOf(totals).toFixed(1)} MFLOPS`,
  ];
  return [HEADLINES[reason], hasEnded.value ? figures.join(' · ') : `CP ${grouped(scene.clock)}`];
}

function Standing(): JSX.Element {
  const [headline, figures] = standing();
  return (
    <p class="standing" data-activity={activity.value}>
      <strong role="status">{headline}</strong> <span>{figures}</span>
    </p>
  );
}

export function Header(): JSX.Element {
  const isBusy = activity.value !== undefined && activity.value !== 'stepping';
  return (
    <header>
      <h1>
        <img src={icon} alt="" /> CRAY-1 <span>workbench</span>
      </h1>
      <DialogButton name="Programs">{(close) => <ProgramMenu close={close} />}</DialogButton>
      <button class="primary" title="Ctrl+Enter" onClick={() => void run()}>
        Run
      </button>
      <button title="Ctrl+." aria-disabled={!isBusy && !progress.value.awaitsInput} onClick={stop}>
        Stop
      </button>
      {isAtRest.value && !hasEnded.value && (
        <button onClick={() => void resume('next stop')}>Continue</button>
      )}
      <Standing />
      <DialogButton name="Settings">{() => <SettingsForm />}</DialogButton>
      <DialogButton name="Share">{() => <ShareForm />}</DialogButton>
      <button
        aria-label={`Use the ${isDark.value ? 'light' : 'dark'} theme`}
        title="Light or dark"
        onClick={switchTheme}
      >
        <span class="theme-mark" />
      </button>
    </header>
  );
}
