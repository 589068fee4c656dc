#!/usr/bin/env node
/**
 * Starts the command from the bytecode that the build has saved, since parsing it afresh takes
 * longer than most runs do. V8 passes over bytecode from another version of itself, and then
 * compiles the source as usual.
 */
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

// An `import` of one of Node's modules loads all that it might ever need; `require` does not.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync } = require('node:fs') as typeof import('node:fs');
const { Script } = require('node:vm') as typeof import('node:vm');

const filename = fileURLToPath(new URL('command.js', import.meta.url));
const bytecode = new URL('command.bytecode', import.meta.url);
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;

const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
const command = script.runInThisContext() as (load: NodeJS.Require, url: string) => void;
command(require, import.meta.url);
