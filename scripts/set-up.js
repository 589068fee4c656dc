// Makes a fresh clone ready to use: installs the dependencies if they are missing, then builds.
// Arguments go to build.js.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const needed = Object.keys({ ...dependencies, ...devDependencies });

if (!needed.every((name) => existsSync(`node_modules/${name}/package.json`))) {
  // The flags undo any that an outer `npm install -g` or `npm pack --dry-run` has passed down.
  const flags =
    '--include=dev --global=false --dry-run=false --ignore-scripts --no-audit --no-fund';
  execSync(`npm ci ${flags}`, { stdio: ['ignore', process.stderr, process.stderr] });
}
await import('./build.js');
