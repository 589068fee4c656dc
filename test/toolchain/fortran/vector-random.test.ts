// Vector code against code that is not optimized at all. VECTOR_SEEDS asks for a longer run.
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { runFortran } from '../../support/fortran.js';
import { loopProgram } from '../../support/random-loops.js';

const SEEDS = Number(process.env.VECTOR_SEEDS ?? 10);
const LOOPS = 6;

/** These add only whole numbers, so that the order of their terms cannot matter. */
const EXACT_SUM = /^(S|CS|I\w*(\(.*\))?)$/;

function hasInexactSum(loops) {
  const sums = loops.flatMap(({ message }) => [...message.matchAll(/a sum in (\S+?),?(?= |$)/g)]);
  return (
    sums.some(([, name]) => !EXACT_SUM.test(name)) || loops.some(({ kind }) => kind === 'split')
  );
}

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))(
  'the loops of seed %i give the same bits as scalar code',
  (seed) => {
    const source = loopProgram(seed, LOOPS);
    const reassociate = !hasInexactSum(compile(source, 'a.f').loops);
    const [scalar, vector] = [{ optimize: false }, { reassociate }].map((options) => {
      const { output, message } = runFortran(source, options);
      return { message, lines: output.split('\n') };
    });
    expect(scalar.message).toBeUndefined();
    expect(vector).toEqual(scalar);
  },
);

test('the random loops reach each way of vectorizing', () => {
  const source = loopProgram(0, 80);
  const [start, end] = ['SUBROUTINE LOOP0', 'FUNCTION HALF'].map(
    (text) => source.slice(0, source.indexOf(text)).split('\n').length,
  );
  const said = compile(source, 'a.f')
    .loops.filter(({ span }) => span.line > start && span.line < end)
    .flatMap(({ message, notes }) => [message, ...notes.map((note) => note.message)])
    .join('\n');
  const ways = ['a sum', 'a maximum', 'mask', 'reordered', 'strips of', 'split', 'kept', 'a test'];
  expect([...ways, 'inlined'].filter((way) => !said.includes(way))).toEqual([]);
});
