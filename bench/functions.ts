// The errors of the library's real functions, and their times in simulated CPs.
import { FUNCTIONS, POWER, worstError } from '../test/support/runtime-accuracy.js';
import { clocksPerElement } from '../test/support/runtime-times.js';
import { real } from '../test/support/runtime-vector.js';
import { printRow } from './rows.js';

const ARGUMENTS = 5000;

/** Spread over 0 to 1, in no order. */
const operands = [37, 101].map((step) =>
  Array.from({ length: 256 }, (_, n) => real((((n * step) % 256) + 0.5) / 256)),
);

printRow(['Function', 'Error', 'Scalar CPs', 'Vector CPs an element']);
for (const [name, definition] of Object.entries({ ...FUNCTIONS, RPOWR: POWER })) {
  printRow([
    `\`${name}\``,
    worstError(`%${name}`, definition, 1, ARGUMENTS).toFixed(1),
    clocksPerElement(`%${name}`, 1, operands).toFixed(0),
    clocksPerElement(`%V${name}`, 64, operands).toFixed(0),
  ]);
}
