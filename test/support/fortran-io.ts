/** Jobs in CAL that make FORTRAN's I/O requests, with the layout spelt out apart from the product's. */
import { cal, wordOfText } from './cal.js';
import { startJob } from './job.js';

const STATUSES = 20_000;
const DATA = 21_000;

/** Cray's form of a number that a few bits can hold. */
export function floatWord(value) {
  if (value === 0) {
    return 0n;
  }
  const exponent = Math.floor(Math.log2(Math.abs(value))) + 1;
  const top = (value < 0 ? 0o100000 : 0) + 0o40000 + exponent;
  return (BigInt(top) << 48n) | BigInt(Math.round(Math.abs(value) * 2 ** (48 - exponent)));
}

export const words = (type, ...values) => ({
  type,
  count: 'DC'.includes(type) ? values.length / 2 : values.length,
  initial: values,
});
export const integer = (...values) => words('I', ...values.map(BigInt));
export const real = (...values) => words('R', ...values.map(floatWord));
export const complex = (...values) => words('C', ...values.map(floatWord));
export const logical = (...values) => words('L', ...values.map((value) => (value ? -1n : 0n)));

/** It starts in mid-word, between marks that show whether too much was stored. */
export function character(...values) {
  const bytes = Buffer.from(`<<<${values.join('')}>>>>>>>>`);
  const initial = Array.from({ length: bytes.length >> 3 }, (_, n) => bytes.readBigInt64BE(8 * n));
  return { type: 'A', count: values.length, length: Buffer.byteLength(values[0]), initial };
}

const variableOf = (value) =>
  ({ number: integer, string: character, boolean: logical })[typeof value]?.(value) ?? value;

export const items = (...values) => values.map((value) => ['ITEM', variableOf(value)]);
export const DONE = [['DONE']];

/** A request that leaves its statement in progress. */
export const begin = (verb, specifiers, ...values) => [
  [verb],
  ...Object.entries(specifiers).map(([keyword, value]) =>
    value === true ? [keyword] : [keyword, variableOf(value)],
  ),
  ...items(...values),
];
export const statement = (verb, specifiers = {}, ...values) => [
  ...begin(verb, specifiers, ...values),
  ...DONE,
];
export const write = (UNIT, FMT, ...values) =>
  statement('WRITE', FMT ? { UNIT, FMT } : { UNIT }, ...values);
export const read = (UNIT, FMT, ...values) =>
  statement('READ', FMT ? { UNIT, FMT } : { UNIT }, ...values);

/** A step is a request, or a line of CAL. */
export function startIo(steps, files = new Map(), options = {}) {
  const addresses = new Map();
  let free = DATA;
  const addressOf = (variable) => {
    if (!addresses.has(variable)) {
      addresses.set(variable, free);
      free += variable.initial.length;
    }
    return variable.type === 'A' ? 8 * addresses.get(variable) + 3 : addresses.get(variable);
  };
  const entry = ([keyword, variable]) => {
    const { type, count = 0, length = 0 } = variable ?? {};
    const fields = variable
      ? [type.charCodeAt(0), addressOf(variable), count, length]
      : [0, 0, 0, 0];
    return `CON ${wordOfText(keyword)},${fields}`;
  };
  const requests = steps.filter(Array.isArray);
  let calls = 0;
  const code = steps.flatMap((step) =>
    Array.isArray(step) ? ["S0 O'1001", `S1 R${calls}`, 'EX', `${STATUSES + calls++},0 S1`] : step,
  );
  const data = requests.flatMap((request, n) => [`R${n}: BSS 0`, ...request.map(entry), 'CON 0']);

  const { job, printed } = startJob(cal(code, 'STOP', data), files, {
    memoryWords: 1 << 18,
    ...options,
  });
  const { machine } = job;
  addresses.forEach((at, { initial }) => initial.forEach((word, n) => machine.write(at + n, word)));
  const wordsOf = (variable) =>
    variable.initial.map((_, n) => machine.read(addresses.get(variable) + n));
  return {
    job,
    printed,
    wordsOf,
    statuses: () => requests.map((_, n) => Number(BigInt.asIntN(64, machine.read(STATUSES + n)))),
    integersOf: (variable) => wordsOf(variable).map((word) => Number(BigInt.asIntN(64, word))),
    textOf: (variable) => {
      const hex = wordsOf(variable).map((word) => word.toString(16).padStart(16, '0'));
      return /^<<<(.*?)>+$/s.exec(Buffer.from(hex.join(''), 'hex').toString())[1];
    },
  };
}

export function runIo(steps, input = [], files = new Map(), options = {}) {
  const started = startIo(steps, files, options);
  input.forEach((line) => started.job.catalog.input.add(line));
  started.job.catalog.input.end();
  const { outcome, problem } = started.job.run({ maxClocks: 1e8 });
  return { ...started, outcome, message: problem?.message };
}
