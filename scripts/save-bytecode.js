// node save-bytecode.js SCRIPT OUTPUT ARGUMENT...
// Runs the command, and saves the bytecode of the functions that that run called.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

const [path, output] = process.argv.splice(2, 2);
const script = new Script(readFileSync(path, 'latin1'));
const require = createRequire(import.meta.url);

// Bytecode is good only under the flags that it was saved with, so the command may set none.
const withoutFlags = (name) => (name === 'node:v8' ? { setFlagsFromString() {} } : require(name));
setFlagsFromString('--no-flush-bytecode');
process.on('exit', () => {
  setFlagsFromString('--flush-bytecode');
  writeFileSync(output, script.createCachedData());
});
script.runInThisContext()(withoutFlags, '.');
