// Makes a fresh clone ready to use: installs the dependencies if they are missing, then builds.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const needed = Object.keys({ ...dependencies, ...devDependencies });

if (!needed.every((name) => existsSync(`node_modules/${name}/package.json`))) {
  execSync('npm ci --include=dev --no-audit --no-fund', { stdio: 'inherit' });
}
await import('./build.js');
