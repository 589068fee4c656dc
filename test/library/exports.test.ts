// What the package exports is promised. A name may be added here, but never taken away.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../dist/index.js';

const VALUES = `BuildError FormatError Machine assemble compile float formatDiagnostic formatVerdict
  fortranLibrary link loadProgram runSource`.split(/\s+/);

const TYPES = `AssemblyOptions AssemblyResult CompileResult Device Diagnostic Engine FloatResult
  FortranOptions Hold HoldCause IssueEvent LinkResult LoopVerdict MachineOptions Port Program
  Registers RestoreOptions RunOptions RunResult SourceRunOptions SourceRunResult`.split(/\s+/);

test('the built package exports these values, and no others', () => {
  expect(Object.keys(library).sort()).toEqual(VALUES);
});

test('and these types', () => {
  const lists = readFileSync('src/index.ts', 'utf8').match(/(?<=export (type )?\{)[^}]*/g);
  const names = lists.join().match(/\b(?!type\b)\w+/g);
  expect(names.filter((name) => !VALUES.includes(name)).sort()).toEqual(TYPES);
});

test('each is in the manual', () => {
  const words = new Set(readFileSync('docs/library.md', 'utf8').match(/\w+/g));
  expect([...VALUES, ...TYPES].filter((name) => !words.has(name))).toEqual([]);
});
