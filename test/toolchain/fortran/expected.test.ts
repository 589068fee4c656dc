// The CAL for a few small programs, read and found right. After a change that is meant to alter it,
// run `npx vitest run expected -u`, and read the difference.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';

const FOLDER = 'test/toolchain/fortran/expected';
const SOURCES = readdirSync(FOLDER).filter((name) => name.endsWith('.f'));

test.each(SOURCES)('%s compiles to the CAL that was reviewed', async (name) => {
  const { cal } = compile(readFileSync(`${FOLDER}/${name}`, 'utf8'), name);
  await expect(`${cal}\n`).toMatchFileSnapshot(`expected/${name.replace(/f$/, 'cal')}`);
});
