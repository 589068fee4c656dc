// Builds the command: a small launcher, one script with all the code, and that script's bytecode.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { bundle, rawText } from './bundle.js';
import { licensesOf } from './licenses.js';

const SCRIPT = 'dist/command.js';
/** A run that assembles, links, interprets, translates and reports. */
const TYPICAL_RUN = ['run', 'examples/lessons/2-strips.cal'];

/** Commander wants this only for subcommands that are programs, and it takes 3 ms to load. */
const noChildProcesses = {
  name: 'no-child-processes',
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes('commander') ? { path: 'nothing', namespace: 'empty' } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

/** The command takes the FORTRAN library ready assembled. */
const savedRuntime = {
  name: 'saved-runtime',
  setup(builder) {
    builder.onResolve({ filter: /\/runtime-source\.js$/ }, () => ({
      path: resolve('src/cli/host/saved-runtime.ts'),
    }));
  },
};

export async function buildCommand() {
  await bundle({ entryPoints: ['src/cli/launch.ts'], outfile: 'dist/cli.cjs', format: 'cjs' });
  writeFileSync('dist/cli.js', "#!/usr/bin/env node\nimport './cli.cjs';\n", { mode: 0o755 });

  // Node 20 can save the bytecode of a script, but not of a module. The script's value is a function.
  const { metafile } = await bundle({
    entryPoints: ['src/cli/main.ts'],
    outfile: SCRIPT,
    format: 'cjs',
    packages: 'bundle',
    alias: { fflate: './src/cli/host/zlib.ts' },
    plugins: [rawText, noChildProcesses, savedRuntime],
    minifyWhitespace: true,
    lineLimit: 200,
    banner: { js: '(function (require, __dirname) {' },
    footer: { js: '})' },
    metafile: true,
  });
  const source = readFileSync(SCRIPT, 'utf8');
  if (Buffer.byteLength(source) !== source.length) {
    throw new Error(`${SCRIPT} is not ASCII: write any other character in a pattern as an escape`);
  }
  writeFileSync('dist/command.bytecode', bytecodeOf(source));
  writeFileSync('dist/command.licenses.txt', licensesOf(Object.keys(metafile.inputs)));

  execFileSync(process.execPath, ['scripts/run.js', 'scripts/save-runtime.ts'], { stdio: 'pipe' });
  const saving = ['scripts/save-bytecode.js', SCRIPT, 'dist/run.bytecode', ...TYPICAL_RUN];
  execFileSync(process.execPath, saving, { stdio: 'pipe' });
}

/** Of every function: left to itself, V8 compiles one only when it is first called. */
function bytecodeOf(source) {
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  // The bytecode is good only under the flags that it was saved with.
  setFlagsFromString('--lazy');
  return script.createCachedData();
}
