// Builds dist/: the library, the command and, with --types, the type declarations.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bundle } from './bundle.js';

await bundle({ entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts' }, outdir: 'dist' });

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const options = ['--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  rmSync('dist/types', { recursive: true, force: true });
  execFileSync(process.execPath, [tsc, ...options], { stdio: 'inherit' });
}
