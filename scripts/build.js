// Builds dist/: the library, the command, the page and, with --types, the type declarations.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildCommand } from './build-command.js';
import { buildPage } from './build-page.js';
import { bundle } from './bundle.js';

await Promise.all([
  bundle({ entryPoints: ['src/index.ts'], outdir: 'dist' }),
  buildCommand(),
  buildPage(),
]);

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const options = ['--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  rmSync('dist/types', { recursive: true, force: true });
  execFileSync(process.execPath, [tsc, ...options], { stdio: 'inherit' });
}
