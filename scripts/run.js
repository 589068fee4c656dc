// Runs a TypeScript program of this repository: node scripts/run.js FILE [ARG...]
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from './bundle.js';

const [entry] = process.argv.splice(2, 1);
const outfile = resolve('.cache', `${entry.replaceAll(/\W/g, '-')}.js`);

await bundle({ entryPoints: [entry], outfile, sourcemap: 'inline' });
process.setSourceMapsEnabled(true);
await import(pathToFileURL(outfile).href);
