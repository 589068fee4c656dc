// npm run test:compiler -- [ROUTINES] [FIRST_SEED]
// Only the first program that fails is cut down, since that takes a while.
import { faultIn } from './check.js';
import { hasGfortran } from './compare.js';
import { generate } from './program.js';

const ROUTINES_EACH = 10;

const [routines = 20_000, firstSeed = 1000] = process.argv.slice(2).map(Number);
const programs = Math.ceil(routines / ROUTINES_EACH);
const start = performance.now();
let failures = 0;

console.log(`Seeds ${firstSeed} to ${firstSeed + programs - 1}`);
for (let seed = firstSeed; seed < firstSeed + programs; seed++) {
  let fault;
  try {
    fault = faultIn(generate(seed, ROUTINES_EACH), { reduces: failures === 0 });
  } catch (error) {
    fault = `Seed ${seed}, not optimized: ${error.stack}`;
  }
  if (fault !== undefined) {
    console.log(fault.trimEnd());
    failures++;
  }
}

const seconds = ((performance.now() - start) / 1000).toFixed(0);
const compared = hasGfortran ? 'with gfortran' : 'without gfortran, which is not installed';
console.log(`${programs} programs, ${failures} faults, ${seconds} s, ${compared}`);
process.exitCode = failures === 0 ? 0 : 1;
