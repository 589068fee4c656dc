// Assembles the whole FORTRAN library for the command.
import { writeFileSync } from 'node:fs';
import { SAVED_RUNTIME, savedText } from '../src/cli/host/saved-runtime.js';
import { withoutSource } from '../src/toolchain/fortran/runtime.js';
import { indexLibrary, modulesOf } from '../src/toolchain/fortran/runtime-source.js';

const members = new Set(indexLibrary().values());
writeFileSync(`dist/${SAVED_RUNTIME}`, savedText(modulesOf([...members]).map(withoutSource)));
