// Runs the NIST FORTRAN 77 suite from a folder: npm run fcvs -- FOLDER [PATTERN]
// A program passes if it ends normally and reports no failed test. Its output is left in FOLDER.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatDiagnostic, runSource } from '../src/index.js';

const [folder, pattern = ''] = process.argv.slice(2);
const names = readdirSync(folder).filter(
  (name) => /^FM\d+\.FOR$/i.test(name) && new RegExp(pattern).test(name),
);
const totals = { programs: 0, passed: 0, inspect: 0 };

function faultIn(name) {
  const path = (extension) => join(folder, name.replace(/FOR$/i, extension));
  const input = existsSync(path('DAT')) ? readFileSync(path('DAT'), 'latin1') : '';
  const { output, problem, outcome } = runSource(
    [{ name, text: readFileSync(path('FOR'), 'latin1') }],
    { input, maxClocks: 1e9 },
  );
  writeFileSync(path('OUT'), output);

  const count = (words) =>
    [...output.matchAll(new RegExp(`(\\d+) +${words}`, 'g'))].reduce(
      (sum, [, n]) => sum + Number(n),
      0,
    );
  // FM001 tests the suite's own reporting, and says in its output that one test should fail.
  const failed = count('(ERRORS ENCOUNTERED|TESTS FAILED)') - Number(/^FM001/i.test(name));
  totals.passed += count('TESTS PASSED');
  totals.inspect += count('TESTS REQUIRE INSPECTION');
  return outcome !== 'exit'
    ? problem
      ? formatDiagnostic(problem)
      : outcome
    : failed !== 0
      ? `${failed} failed`
      : undefined;
}

for (const name of names) {
  let fault;
  try {
    fault = faultIn(name);
  } catch (error) {
    fault = error.name === 'BuildError' ? error.message : error.stack;
  }
  totals.programs += Number(fault === undefined);
  if (fault !== undefined) {
    console.log(`${name}: ${fault.split('\n').slice(0, 4).join('\n')}`);
  }
}
console.log(
  `${totals.programs} of ${names.length} programs pass: ${totals.passed} tests passed, and ${totals.inspect} are for the eye.`,
);
