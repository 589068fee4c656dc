/** The registers and memory, in the chosen radix. */
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { octal } from '../../src/base/arithmetic/word.js';
import { registerName } from '../../src/base/isa/forms.js';
import { type Contents, WORDS_SHOWN } from '../../src/workbench/views/contents.js';
import { RADIXES } from '../../src/workbench/views/radix.js';
import type { Scene } from '../../src/workbench/views/scene.js';
import { enqueue, machine } from '../running.js';
import { contents } from '../state.js';
import { CellField, type CellProps, radix } from './cell-field.js';

const PAGES = ['A and S', 'V0', 'V1', 'V2', 'V3', 'V4', 'V5', 'V6', 'V7', 'B', 'T', 'Memory'];

const page = signal(PAGES[0]);

interface Sight {
  now: Contents;
  before: Contents;
  scene: Scene;
}

function fileCells(file: keyof Contents['files'], { now, before, scene }: Sight): CellProps[] {
  return Array.from(now.files[file] as ArrayLike<number | bigint>, (value, n) => {
    const name = registerName(file, n);
    return {
      name,
      cell: { register: name },
      bits: file === 'A' || file === 'B' ? 24 : 64,
      value: BigInt(value),
      was: BigInt(before.files[file][n]),
      isOnItsWay: name in scene.reservations,
    };
  });
}

function controlCell(name: 'VL' | 'VM', { now, before }: Sight): CellProps {
  const [value, was] = [now, before].map(({ vl, vm }) => (name === 'VL' ? BigInt(vl) : vm));
  return { name, cell: { register: name }, bits: name === 'VL' ? 7 : 64, value, was };
}

function vectorCells(vector: number, { now, before, scene }: Sight): CellProps[] {
  const { done = 0, count = 0 } = scene.vectors[vector].written ?? {};
  return Array.from(now.v[vector], (value, element) => ({
    name: `V${vector}[${element}]`,
    cell: { vector, element },
    bits: 64,
    value,
    was: before.v[vector][element],
    isOnItsWay: element >= done && element < count,
  }));
}

function memoryCells({ now, before }: Sight): CellProps[] {
  return now.memory.map(({ address, word, label }) => ({
    name: label ?? octal(address),
    cell: { address },
    bits: 64,
    value: word,
    was: before.memory.find((other) => other.address === address)?.word,
  }));
}

function columnsOf(sight: Sight): CellProps[][] {
  const name = page.value;
  if (name === PAGES[0]) {
    return [
      [...fileCells('A', sight), controlCell('VL', sight)],
      [...fileCells('S', sight), controlCell('VM', sight)],
    ];
  }
  const others =
    name === 'Memory' ? memoryCells : (all: Sight) => vectorCells(Number(name[1]), all);
  const cells = name === 'B' || name === 'T' ? fileCells(name, sight) : others(sight);
  const half = Math.ceil(cells.length / 2);
  return [cells.slice(0, half), cells.slice(half)];
}

function showMemory(place: string): void {
  void enqueue('stepping', async () => {
    const now = await machine.ask((bench) => bench.showMemory(place));
    contents.value = { now, before: contents.value?.before ?? now };
  });
}

function MemoryForm({ first }: { first: number }): JSX.Element {
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    showMemory(String(new FormData(event.target as HTMLFormElement).get('place')));
  };
  return (
    <form class="row" onSubmit={onSubmit}>
      <input
        name="place"
        aria-label="Address or name"
        placeholder="Octal address, or name"
        required
      />
      <button>Go</button>
      <span class="joined">
        <button
          type="button"
          aria-label="Earlier words"
          onClick={() => showMemory(octal(Math.max(0, first - WORDS_SHOWN)))}
        >
          ‹
        </button>
        <button
          type="button"
          aria-label="Later words"
          onClick={() => showMemory(octal(first + WORDS_SHOWN))}
        >
          ›
        </button>
      </span>
    </form>
  );
}

function Choice<Value extends string>(props: {
  name: string;
  values: readonly Value[];
  chosen: { value: Value };
}): JSX.Element {
  const { name, values, chosen } = props;
  return (
    <label>
      {name}{' '}
      <select onChange={(event) => (chosen.value = values[event.currentTarget.selectedIndex])}>
        {values.map((value) => (
          <option selected={value === chosen.value}>{value}</option>
        ))}
      </select>
    </label>
  );
}

export function ContentsTables({ scene }: { scene: Scene }): JSX.Element | null {
  if (contents.value === undefined) {
    return null;
  }
  const sight = { ...contents.value, scene };
  return (
    <section class="contents" aria-label="Registers and memory">
      <div class="row">
        <Choice name="Show" values={PAGES} chosen={page} />
        <Choice name="As" values={RADIXES} chosen={radix} />
        {page.value === 'Memory' && <MemoryForm first={sight.now.memory.at(0)?.address ?? 0} />}
      </div>
      <div class="cell-columns">
        {columnsOf(sight).map((cells) => (
          <div>
            {cells.map((props) => (
              <CellField key={props.name} {...props} />
            ))}
          </div>
        ))}
      </div>
      <p class="faint">
        Type over a value to change it. • marks what the last move changed, and a value in italics
        is still on its way.
      </p>
    </section>
  );
}
