// The examples in the docs work, and their figures and pictures are the product's.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { instructionReference } from '../../scripts/reference.js';
import * as library from '../../src/index.js';
import { cal } from '../support/cal.js';
import { commandInFolder } from '../support/command.js';

const { cray1, read, file } = commandInFolder();
const text = (path) => readFileSync(path, 'utf8');
const LESSONS = text('docs/lessons.md');

const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);

function blocksOf(page, language) {
  const blocks = [...text(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)];
  return blocks.filter((block) => block[1] === language).map((block) => block[2]);
}

function wordsOf(command) {
  return command.split(/ +/).map((word) => (word.startsWith('examples/') ? resolve(word) : word));
}

function run(command) {
  const { stdout, stderr } = cray1(...wordsOf(command));
  return stdout + stderr;
}

test.each(readdirSync('examples/lessons'))(
  '%s has the CPs that its page says, and one answer',
  (name) => {
    const { output, warnings } = library.runSource(text(`examples/lessons/${name}`));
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

const SUM = blocksOf('README.md', '').find((block) => block.includes('LOOP'));
file('sum.cal', SUM);
file('job.cal', SUM);
file('program.f', text('examples/fortran/hello.f'));
file('main.cal', cal('IDENT MAIN', 'EXT SUB', 'START GO', 'GO: R SUB', 'STOP', 'END'));
file('subs.cal', cal('IDENT SUBS', 'ENTRY SUB', 'SUB: J B00', 'END'));

// Left out: mere synopses, servers, which have tests of their own, and programs that are not ours.
const commands = PAGES.filter((page) => !page.includes('historic'))
  .flatMap((page) => blocksOf(page, 'sh').join('').split('\n'))
  .filter((line) => line.startsWith('cray1 ') && !/FILE|IMAGE|5050|^cray1 ui/.test(line))
  .map((line) => line.replace(/^cray1 | +# .*/g, ''));

test.each(commands)('cray1 %s succeeds', (command) => {
  expect(cray1(...wordsOf(command))).toMatchObject({ status: 0 });
});

test('every command has an example in its help', () => {
  const visit = (...words) => {
    const help = cray1(...words, '--help').stdout;
    expect(help.split(/^Examples?:$/m)[1]).toContain(['cray1', ...words].join(' '));
    const listed = /^Commands:$([^]*?)\n\n/m.exec(help)?.[1].match(/(?<=^ {2})(?!help)\w+/gm) ?? [];
    return [words, ...listed.flatMap((name) => visit(...words, name))];
  };
  expect(visit()).toContainEqual(['dataset', 'pack']);
});

test("the library's examples run", () => {
  const examples = PAGES.flatMap((page) => blocksOf(page, 'js'));
  /** What the examples take as given. An example's own names hide these. */
  const evaluate = (marker, result, given) => {
    const example = examples.find((each) => each.includes(marker));
    examples.splice(examples.indexOf(example), 1);
    const code = example.replace(/^import (.*) from 'cray1'/m, 'const $1 = library');
    const names = { library, Machine: library.Machine, ...given };
    const body = `{ ${code}\n return ${result}; }`;
    return new Function(...Object.keys(names), body)(...Object.values(names));
  };
  const [one, two] = [0x4001_8000_0000_0000n, 0x4002_8000_0000_0000n];
  const machine = new library.Machine();

  expect(evaluate('runSource(source)', 'output', { source: SUM })).toBe('sum = 5050\n');
  expect(evaluate('runSource(text', 'result.outcome', { text: SUM })).toBe('exit');
  expect(evaluate('loadProgram', 'machine.registers.p', { text: SUM })).toBe(0o1000);
  expect(evaluate('compile(', 'cal', { text: read('program.f') })).toContain('IDENT');
  expect(evaluate('machine.write', 'machine.read(0o200)', { word: one })).toBe(one);
  expect(evaluate('float.add', 'word', { a: one, b: one })).toBe(two);
  evaluate('machine.attach', '', { machine });
  expect(evaluate('snapshot()', 'copy.memoryWords', { machine, device: {} })).toBe(1 << 20);
  expect(examples).toEqual([]);
});
