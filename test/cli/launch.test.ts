// The command starts from saved bytecode, and must do as well without it.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandInFolder } from '../support/command.js';

const { file, path } = commandInFolder();
const node = (...args) => execFileSync(process.execPath, args, { encoding: 'utf8' });

/** Runs a program with a copy of the built command, far from any node_modules. */
function runWithCopy(name, change, ...nodeOptions) {
  mkdirSync(path(name));
  cpSync('package.json', path(`${name}/package.json`));
  cpSync('dist', path(`${name}/dist`), { recursive: true });
  change(path(`${name}/dist/run.bytecode`));
  const source = path(file('hello.cal', " PRINT 'hello'\n STOP\n"));
  return node(...nodeOptions, path(`${name}/dist/cli.js`), 'run', source, '--quiet');
}

test.each(['command', 'run'])('a new process accepts %s.bytecode', (name) => {
  const check = `
    const cachedData = fs.readFileSync('dist/${name}.bytecode');
    new vm.Script(fs.readFileSync('dist/command.js', 'utf8'), { cachedData }).cachedDataRejected`;
  expect(node('--print', check)).toBe('false\n');
});

test('the command runs with no bytecode', () => {
  expect(runWithCopy('none', rmSync)).toBe('hello\n');
});

test('the command runs with bytecode that V8 will not take', () => {
  expect(runWithCopy('junk', (bytecode) => writeFileSync(bytecode, 'junk'))).toBe('hello\n');
  expect(runWithCopy('other-flags', () => {}, '--no-opt')).toBe('hello\n');
});

test('the licence of each package that the command holds is beside it', () => {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const licences = readFileSync('dist/command.licenses.txt', 'utf8');
  // In the command, Node's zlib stands in for fflate.
  for (const name of Object.keys(dependencies).filter((other) => other !== 'fflate')) {
    expect(licences).toMatch(new RegExp(`^${name} \\d`, 'm'));
  }
});
