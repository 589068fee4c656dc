/** The report, the profile with its advice, and the plot against vector length. */
import type { JSX } from 'preact';
import { reportRows } from '../../src/inspect/analysis/report.js';
import { executable, order, pause, pinned, profile } from '../state.js';
import { LengthForm } from './length-form.js';
import { Comparison, PinButton } from './pinning.js';
import { Advice, Causes, Lines, Routines, Units } from './profile-tables.js';

export function ResultsView(): JSX.Element | null {
  if (pause.value === undefined) {
    return null;
  }
  const other = pinned.value?.totals === pause.value.totals ? undefined : pinned.value;
  const otherRows = other && reportRows(other.totals);
  const costs = profile.value;
  return (
    <div class="results">
      <section>
        <div class="row">
          <h2>Report</h2>
          <PinButton />
        </div>
        <table class="report">
          {otherRows && (
            <thead>
              <tr>
                <td />
                <th>This run</th>
                <th>Pinned</th>
              </tr>
            </thead>
          )}
          <tbody>
            {reportRows(pause.value.totals).map(([name, value], n) => (
              <tr>
                <th scope="row">{name}</th>
                <td>{value}</td>
                {otherRows && <td>{otherRows[n][1]}</td>}
              </tr>
            ))}
          </tbody>
        </table>
        {other && <Comparison />}
      </section>
      {costs === undefined ? (
        <p class="faint">
          There is no profile of the monitor, or of a run that was changed after going back.
        </p>
      ) : (
        <>
          <Advice profile={costs} />
          <Causes profile={costs} other={other?.profile} />
          {executable.value === undefined && <LengthForm key={order.value} />}
          <Lines profile={costs} />
          <Routines profile={costs} />
          <Units profile={costs} />
        </>
      )}
    </div>
  );
}
