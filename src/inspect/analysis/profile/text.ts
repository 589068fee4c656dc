/** A profile as text. */
import { counted, grouped, percent, table, wrapped } from '../../../base/source/wording.js';
import type { HoldCause } from '../../../hardware/cpu/timing/holds.js';
import type { Cost, Profile } from './profile.js';

const MOST_ROUTINES = 10;
const MOST_LINES = 15;
const LEAST_SHARE = 0.005;
const LONGEST_TEXT = 32;

export function profileText(profile: Profile, width: number): string {
  const sections = [routines, lines, causes, units].map((section) => section(profile));
  return [...sections, losses(profile, width)].map((section) => section.join('\n')).join('\n\n');
}

function share({ clocks }: Pick<Cost, 'clocks'>, profile: Profile): string[] {
  return [grouped(clocks), percent(clocks, profile.clocks)];
}

function rest(count: number, noun: string): string[] {
  return count > 0 ? [`and ${counted(count, `more ${noun}`)}, which --json gives`] : [];
}

/** The costliest first. */
export function causesOf({ held }: Cost): [cause: HoldCause, clocks: number][] {
  return (Object.entries(held) as [HoldCause, number][]).sort(
    ([a, x], [b, y]) => y - x || (a < b ? -1 : 1),
  );
}

function routines(profile: Profile): string[] {
  const rows = profile.routines
    .slice(0, MOST_ROUTINES)
    .map((routine) => [
      ...share(routine, profile),
      grouped(routine.instructions),
      grouped(routine.calls),
      routine.name,
    ]);
  return [
    ...table('rrrrl', [['CPs', 'Share', 'Issued', 'Calls', 'Routine'], ...rows]),
    ...rest(profile.routines.length - rows.length, 'routine'),
  ];
}

function lines(profile: Profile): string[] {
  const rows = profile.lines
    .slice(0, MOST_LINES)
    .filter(({ clocks }, n) => n === 0 || clocks >= LEAST_SHARE * profile.clocks)
    .map((line) => [
      ...share(line, profile),
      grouped(line.instructions),
      line.place,
      line.text.slice(0, LONGEST_TEXT),
      causesOf(line).at(0)?.[0] ?? '',
    ]);
  return [
    ...table('rrrlll', [['CPs', 'Share', 'Issued', 'Place', 'Source', 'Main hold'], ...rows]),
    ...rest(profile.lines.length - rows.length, 'line'),
  ];
}

function causes(profile: Profile): string[] {
  const parts: [string, number][] = [['issue', profile.instructions], ...causesOf(profile)];
  const rows = parts.map(([cause, clocks]) => [...share({ clocks }, profile), cause]);
  return table('rrl', [['CPs', 'Share', 'Cause'], ...rows, [...share(profile, profile), 'in all']]);
}

function units({ units, memory, vectorInstructions, meanVectorLength }: Profile): string[] {
  const rows = [
    ...units.map(({ unit, operations, use }) => [grouped(operations), percent(use, 1), unit]),
    [grouped(memory.words), percent(memory.use, 1), 'memory'],
  ];
  const vectors =
    vectorInstructions === 0
      ? 'No vector instruction issued.'
      : `Mean vector length: ${meanVectorLength.toFixed(1)}, over ${counted(vectorInstructions, 'instruction')}.`;
  return [...table('rrl', [['Operations', 'Use', 'Unit'], ...rows]), vectors];
}

function losses({ losses, remarks }: Profile, width: number): string[] {
  const items = losses.flatMap(({ message, advice }, n) => [
    ...wrapped(`${n + 1}. `, `${message}.`, width),
    ...wrapped('   ', advice, width),
  ]);
  return [
    losses.length > 0 ? 'The biggest losses:' : 'No one loss stands out.',
    ...items,
    ...remarks,
  ];
}
