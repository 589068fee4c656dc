// Builds the command: a small launcher, one script with all the code, and that script's bytecode.
import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { bundle } from './bundle.js';
import { licensesOf } from './licenses.js';

const SCRIPT = 'dist/command.js';

export async function buildCommand() {
  await bundle({ entryPoints: ['src/cli/launch.ts'], outfile: 'dist/cli.js' });

  // Node 20 can save the bytecode of a script, but not of a module. The script's value is a function.
  const { metafile } = await bundle({
    entryPoints: ['src/cli/main.ts'],
    outfile: SCRIPT,
    format: 'cjs',
    packages: 'bundle',
    define: { 'import.meta.url': 'launcherUrl' },
    banner: { js: '(function (require, launcherUrl) {' },
    footer: { js: '})' },
    metafile: true,
  });
  writeFileSync('dist/command.bytecode', bytecodeOf(readFileSync(SCRIPT, 'utf8')));
  writeFileSync('dist/command.licenses.txt', licensesOf(Object.keys(metafile.inputs)));
}

/** Of every function: left to itself, V8 compiles one only when it is first called. */
function bytecodeOf(source) {
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  // The bytecode is good only under the flags that it was saved with.
  setFlagsFromString('--lazy');
  return script.createCachedData();
}
