#!/usr/bin/env node
/**
 * Starts the command from the bytecode that the build has saved, since parsing it afresh takes
 * longer than most runs do. V8 passes over bytecode from another version of itself, and then
 * compiles the source as usual. This is built as CommonJS, which Node starts sooner than a module.
 */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

// What a plain run needs is a quarter of the whole. Anything else is compiled when it is called.
const [verb, ...words] = process.argv.slice(2);
const isPlainRun = verb === 'run' && !words.some((word) => /\.f\w*$/i.test(word));

const filename = join(__dirname, 'command.js');
const bytecode = join(__dirname, isPlainRun ? 'run.bytecode' : 'command.bytecode');
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;

// The build has made sure that it is ASCII, which needs no decoding.
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
const command = script.runInThisContext() as (load: NodeJS.Require, folder: string) => void;
command(require, __dirname);
