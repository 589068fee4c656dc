// npm run test:fuzz -- [INPUTS] [FIRST_SEED] [TARGET...]
import { runInThisContext } from 'node:vm';
import { Random } from '../support/random.js';
import { TARGETS } from './targets.js';

/** In thousandths of the inputs. The slower the reader, the fewer. */
const SHARES = {
  cal: 100,
  fortran: 40,
  format: 250,
  object: 250,
  dataset: 200,
  snapshot: 10,
  link: 150,
  words: 5,
};
const HANG_MILLISECONDS = 5000;

/** Only a script can be cut off while it runs. */
function beforeItHangs(work) {
  globalThis.work = work;
  return runInThisContext('work()', { timeout: HANG_MILLISECONDS, displayErrors: false });
}

const [inputs = 1e6, firstSeed = 1000] = process.argv.slice(2, 4).map(Number);
const names = process.argv.length > 4 ? process.argv.slice(4) : Object.keys(TARGETS);

for (const name of names) {
  const count = Math.ceil((inputs * SHARES[name]) / 1000);
  const faults = new Map();
  const start = performance.now();
  let taken = 0;
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    try {
      taken += Number(beforeItHangs(() => TARGETS[name](new Random(seed))));
    } catch (error) {
      // Each kind of crash is shown once, and every hang.
      const place = error.stack.split('\n').slice(0, 2).join();
      if (!faults.has(place) || error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') {
        console.log(`${name}, seed ${seed}: ${error.stack.split('\n').slice(0, 4).join('\n')}`);
      }
      faults.set(place, 1 + (faults.get(place) ?? 0));
      process.exitCode = 1;
    }
  }
  const seconds = ((performance.now() - start) / 1000).toFixed(0);
  const failed = [...faults.values()].reduce((sum, times) => sum + times, 0);
  console.log(`${name}: ${count} inputs, ${taken} taken, ${failed} faults, ${seconds} s`);
}
