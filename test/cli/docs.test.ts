// The figures and pictures in the docs are the product's.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { instructionReference } from '../../scripts/reference.js';
import { runSource } from '../../src/index.js';
import { commandInFolder } from '../support/command.js';

const { cray1, read, file } = commandInFolder();
const text = (path) => readFileSync(path, 'utf8');
const LESSONS = text('docs/lessons.md');

function run(command) {
  const words = command
    .split(' ')
    .map((word) => (word.startsWith('examples/') ? resolve(word) : word));
  const { stdout, stderr } = cray1(...words);
  return stdout + stderr;
}

test.each(readdirSync('examples/lessons'))(
  '%s has the CPs that its page says, and one answer',
  (name) => {
    const { output, warnings } = runSource(text(`examples/lessons/${name}`));
    const [, slow, answer, fast, sameAnswer] =
      /slow form, CPs = (\d+)\n(.*)\nfast form, CPs = (\d+)\n(.*)\n$/.exec(output);
    expect(LESSONS).toContain(`| \`${name.replace('.cal', '')}\` | ${slow} | ${fast} |`);
    expect(Number(fast)).toBeLessThan(Number(slow));
    expect([sameAnswer, warnings]).toEqual([answer, []]);
  },
);

const sessions = [...(LESSONS + text('docs/command.md')).matchAll(/^\$ cray1 (.*)\n([^`]*)```/gm)];

test.each(sessions.map(([, command, shown]) => [command, shown]))('cray1 %s', (command, shown) => {
  expect(run(command)).toContain(shown);
});

test("the vectorizer's page shows the report on its loops", () => {
  const page = text('docs/vectorizer.md');
  file('loops.f', /```fortran\n([^`]*)```/.exec(page)[1]);
  const [, command, shown] = /^\$ cray1 (.*)\n([^`]*)```/m.exec(page);
  expect(run(command)).toBe(shown);
});

test('the picture of a timeline is the one that its command draws', () => {
  const [, command] = /`cray1 (run .* --timeline docs.*)`/.exec(text('docs/analysis.md'));
  run(command.replace('docs/', ''));
  expect(read('timeline.svg')).toBe(text('docs/timeline.svg'));
});

test('the instruction reference is up to date: npm run reference makes it', () => {
  expect(text('docs/instructions.md')).toBe(instructionReference());
});
