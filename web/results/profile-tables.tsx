/** The parts of a profile. */
import type { ComponentChildren, JSX } from 'preact';
import { formatParcelAddress, type ParcelAddress } from '../../src/base/isa/address.js';
import { counted, grouped, percent } from '../../src/base/source/wording.js';
import { HOLD_CAUSES } from '../../src/hardware/cpu/timing/holds.js';
import type { Profile } from '../../src/inspect/analysis/profile/profile.js';
import { causesOf } from '../../src/inspect/analysis/profile/text.js';
import { record } from '../running.js';
import { tab } from '../state.js';
import { Swatch } from '../timeline/swatch.js';

const MOST_ROWS = 12;

interface Props {
  profile: Profile;
}

/** The first cell of a row names it. Headings that start with # are of numbers. */
function Table(props: {
  title: string;
  headings: string[];
  rows: ComponentChildren[][];
}): JSX.Element {
  const { title, headings, rows } = props;
  const classOf = (column: number): string => (headings[column].startsWith('#') ? 'number' : '');
  return (
    <section>
      <h2>{title}</h2>
      <table aria-label={title}>
        <thead>
          <tr>
            {headings.map((heading, n) => (
              <th class={classOf(n)}>{heading.replace('#', '')}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, ...cells]) => (
            <tr>
              <th scope="row">{name}</th>
              {cells.map((cell, n) => (
                <td class={classOf(n + 1)}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function share(part: number, whole: number): JSX.Element {
  const text = percent(part, whole);
  return (
    <span class="share-bar" style={{ '--share': text }}>
      {text}
    </span>
  );
}

function timelineLink(text: string, p: ParcelAddress): JSX.Element {
  const show = (): void => {
    tab.value = 'Timeline';
    void record(formatParcelAddress(p));
  };
  return (
    <button class="link" title="Show it in the timeline" onClick={show}>
      {text}
    </button>
  );
}

export function Advice({ profile: { losses, remarks } }: Props): JSX.Element {
  return (
    <section>
      <h2>The biggest losses</h2>
      {losses.length === 0 && <p>No one loss stands out.</p>}
      <ol class="advice">
        {losses.map(({ message, advice, p }) => (
          <li>
            {message[0].toUpperCase() + message.slice(1)}. {timelineLink('Show', p)}
            <p>{advice}</p>
          </li>
        ))}
      </ol>
      {remarks.map((remark) => (
        <p>{remark}</p>
      ))}
    </section>
  );
}

export function Causes({ profile, other }: Props & { other: Profile | undefined }): JSX.Element {
  const row = (name: ComponentChildren, clocksIn: (of: Profile) => number): ComponentChildren[] => {
    const clocks = clocksIn(profile);
    const change = clocks - (other ? clocksIn(other) : 0);
    const compared = other && [
      grouped(clocksIn(other)),
      `${change > 0 ? '+' : ''}${grouped(change)}`,
    ];
    return [name, grouped(clocks), share(clocks, profile.clocks), ...(compared ?? [])];
  };
  const causes = HOLD_CAUSES.filter((cause) => profile.held[cause] ?? other?.held[cause]).sort(
    (a, b) => (profile.held[b] ?? 0) - (profile.held[a] ?? 0),
  );
  return (
    <Table
      title="Where the CPs went"
      headings={['Cause', '#CPs', 'Share', ...(other ? ['#Pinned', '#Change'] : [])]}
      rows={[
        row('issue', ({ instructions }) => instructions),
        ...causes.map((cause) => row(<Swatch cause={cause} />, ({ held }) => held[cause] ?? 0)),
      ]}
    />
  );
}

export function Lines({ profile }: Props): JSX.Element {
  const rows = profile.lines.slice(0, MOST_ROWS).map((line) => {
    const [cause] = causesOf(line).at(0) ?? [];
    return [
      timelineLink(line.place, line.p),
      <code>{line.text}</code>,
      grouped(line.clocks),
      share(line.clocks, profile.clocks),
      cause && <Swatch cause={cause} />,
    ];
  });
  const headings = ['Place', 'Source', '#CPs', 'Share', 'Main hold'];
  return <Table title="The costliest lines" headings={headings} rows={rows} />;
}

export function Routines({ profile }: Props): JSX.Element | null {
  const rows = profile.routines
    .slice(0, MOST_ROWS)
    .map(({ name, p, calls, clocks }) => [
      timelineLink(name, p),
      grouped(calls),
      grouped(clocks),
      share(clocks, profile.clocks),
    ]);
  const headings = ['Routine', '#Calls', '#CPs', 'Share'];
  return rows.length > 1 ? <Table title="Routines" headings={headings} rows={rows} /> : null;
}

export function Units({ profile }: Props): JSX.Element {
  const { units, memory, vectorInstructions, meanVectorLength } = profile;
  const rows = [
    ...units.map(({ unit, operations, use }) => [unit, grouped(operations), share(use, 1)]),
    ['memory', grouped(memory.words), share(memory.use, 1)],
  ];
  return (
    <>
      <Table title="Functional units" headings={['Unit', '#Operations', 'Use']} rows={rows} />
      {vectorInstructions > 0 && (
        <p>
          The mean vector length was {meanVectorLength.toFixed(1)}, over{' '}
          {counted(vectorInstructions, 'instruction')}.
        </p>
      )}
    </>
  );
}
