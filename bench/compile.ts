// npm run bench:compile -- FOLDER... Times compiling and linking a library of FORTRAN routines, 5,000 lines
// at a time: as they are, and then with their comments taken out.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { compile } from '../src/index.js';
import { cal } from '../test/support/cal.js';
import { median, secondsOf } from './measure.js';
import { printRow } from './rows.js';

const LINES = 5000;
const RUNS = 5;
const COMMENT = /^([C*!]|\s*$)/i;
const cwd = mkdtempSync(join(tmpdir(), 'cray1-'));

/** A file that does not compile is named and left out. */
function filesIn(folder) {
  return readdirSync(folder)
    .filter((name) => /\.f$/i.test(name))
    .flatMap((name) => {
      const text = readFileSync(join(folder, name), 'latin1');
      const { modules } = compile(text, name);
      if (modules.length === 0) {
        console.error(`${name} has errors`);
        return [];
      }
      return { lines: text.trimEnd().split(/\r?\n/), modules };
    });
}

/** Files in their order, until they have at least so many lines. What is left at the end is dropped. */
function groupsOf(files) {
  const groups = [];
  let group = [];
  for (const file of files) {
    group.push(file);
    if (group.reduce((sum, { lines }) => sum + lines.length, 0) >= LINES) {
      groups.push(group);
      group = [];
    }
  }
  return groups;
}

/** Writes the source, with a main program, and with stubs for what it calls in other groups. */
function programOf(group, name) {
  const modules = group.flatMap((file) => file.modules);
  const defined = new Set(modules.flatMap(({ entries }) => entries.map((entry) => entry.name)));
  const missing = [...new Set(modules.flatMap(({ externals }) => externals))].filter(
    (external) => !defined.has(external) && !external.startsWith('%'),
  );
  const lines = group.flatMap((file) => file.lines);
  const stubs = missing.flatMap((entry) => [`ENTRY ${entry}`, `${entry}: ERR`]);
  writeFileSync(join(cwd, `${name}.f`), `${lines.join('\n')}\n      END\n`, 'latin1');
  writeFileSync(join(cwd, `${name}.cal`), cal('IDENT STUBS', stubs, 'END'));
  return { args: ['link', `${name}.f`, `${name}.cal`, '-o', 'out.abs'], seconds: [] };
}

const rows = process.argv.slice(2).map((folder, row) => {
  const files = filesIn(folder);
  const bare = files.map((file) => ({
    ...file,
    lines: file.lines.filter((line) => !COMMENT.test(line)),
  }));
  const kinds = [files, bare].map((each, kind) =>
    groupsOf(each).map((group, n) => programOf(group, `${row}-${kind}-${n}`)),
  );
  return { folder, kinds };
});

// Each program's runs are far apart, so that a busy spell of the host falls on all alike.
for (let run = 0; run < RUNS; run++) {
  for (const { args, seconds } of rows.flatMap(({ kinds }) => kinds.flat())) {
    seconds.push(secondsOf(args, { cwd }));
  }
}

printRow(['Folder', 'Sources', 'Middle', 'Slowest', 'No comments: sources', 'Middle', 'Slowest']);
printRow(Array(7).fill('---'));
for (const { folder, kinds } of rows) {
  const figures = kinds.flatMap((programs) => {
    const medians = programs.map(({ seconds }) => median(seconds));
    const times = [median(medians), Math.max(...medians)];
    return [programs.length, ...times.map((time) => (programs.length > 0 ? time.toFixed(2) : ''))];
  });
  printRow([basename(folder), ...figures]);
}
rmSync(cwd, { recursive: true });
