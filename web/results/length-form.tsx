/** Chooses a loop and the number that is its length, and has the worker try it at many lengths. */
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { LineRange, Quantity } from '../../src/workbench/editor/loop-finder.js';
import type { LengthCurve } from '../../src/workbench/views/vector-length.js';
import { enqueue, machine } from '../running.js';
import { activity, loaded, order, profile } from '../state.js';
import { LengthPlot } from './length-plot.js';

const curve = signal<LengthCurve | undefined>();
order.subscribe(() => (curve.value = undefined));

function costliest(loops: readonly LineRange[]): LineRange {
  const cost = ({ first, last }: LineRange): number =>
    (profile.value?.lines ?? [])
      .filter(({ line = 0 }) => line >= first && line <= last)
      .reduce((sum, { clocks }) => sum + clocks, 0);
  const hottest = profile.value?.lines.at(0)?.line ?? 1;
  return loops.toSorted((a, b) => cost(b) - cost(a)).at(0) ?? { first: hottest, last: hottest };
}

function measure(event: SubmitEvent, quantities: readonly Quantity[]): void {
  event.preventDefault();
  const form = new FormData(event.target as HTMLFormElement);
  const [quantity, first, last] = ['quantity', 'first', 'last'].map((name) =>
    Number(form.get(name)),
  );
  const measured = order.value;
  void enqueue('measuring', async () => {
    curve.value = undefined;
    curve.value = await machine.ask(
      async (bench) => measured && bench.measure(measured, quantities[quantity], { first, last }),
    );
  });
}

export function LengthForm(): JSX.Element {
  const { quantities = [], vectorLoops = [] } = loaded.value ?? {};
  const { first, last } = costliest(vectorLoops);
  return (
    <section>
      <h2>MFLOPS against vector length</h2>
      {quantities.length === 0 ? (
        <p class="faint">
          This needs the loop's length as a number in the source, of 8 or more, as in N = 256.
        </p>
      ) : (
        <form class="row" onSubmit={(event) => measure(event, quantities)}>
          <label>
            Vary{' '}
            <select name="quantity">
              {quantities.map(({ text, line }, n) => (
                <option value={n}>
                  {text} (line {line})
                </option>
              ))}
            </select>
          </label>
          <label>
            and time lines{' '}
            <input name="first" type="number" min={1} required defaultValue={first} />
          </label>
          <label>
            to <input name="last" type="number" min={1} required defaultValue={last} />
          </label>
          <button>{activity.value === 'measuring' ? 'Measuring' : 'Plot'}</button>
        </form>
      )}
      {curve.value && <LengthPlot {...curve.value} />}
    </section>
  );
}
