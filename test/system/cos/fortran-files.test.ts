import {
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { DatasetFiles, parseMapping } from '../../../src/cli/job/dataset-files.js';
import {
  begin,
  character,
  DONE,
  integer,
  items,
  logical,
  read,
  runIo,
  statement,
  write,
} from '../../support/fortran-io.js';

const on =
  (verb) =>
  (UNIT, specifiers = {}, ...values) =>
    statement(verb, { UNIT, ...specifiers }, ...values);
const [open, close, rewind, backspace, endfile, reading, writing] = [
  'OPEN',
  'CLOSE',
  'REWIND',
  'BACKSPAC',
  'ENDFILE',
  'READ',
  'WRITE',
].map(on);

describe('sequential files', () => {
  test('BACKSPACE passes the endfile record, and a WRITE discards what follows', () => {
    const [a, b, c] = [integer(0), integer(0), integer(0, 0)];
    const files = new Map([['FT07', undefined]]);
    const { integersOf, statuses } = runIo(
      [
        write(7, '(I1)', 1, 2, 3),
        endfile(7),
        backspace(7),
        backspace(7),
        read(7, '*', a),
        reading(7, { FMT: '*', END: true }, b),
        ...[backspace(7), backspace(7), backspace(7)],
        write(7, '(I1)', 4),
        rewind(7),
        backspace(7),
        read(7, '*', c),
      ],
      [],
      files,
    );
    expect([a, b, c].map(integersOf)).toEqual([[3], [0], [1, 4]]);
    expect([statuses()[5], String(files.get('FT07'))]).toEqual([-1, '1\n4\n']);
  });

  test.each([
    ['after its end is read', [reading(7, { FMT: '(/)', END: true })]],
    ['after BACKSPACE', [reading(7, { FMT: '(/)', END: true }), backspace(7)]],
    ['by APPEND', [open(7, { ACCESS: 'append' })]],
  ])('a file can be added to %s', (_, steps) => {
    const files = new Map([['FT07', Buffer.from('\ufeffold\r\n', 'utf16le')]]);
    runIo([...steps, write(7, '(A)', 'new')], [], files);
    expect(files.get('FT07').toString('utf16le')).toBe('\ufeffold\r\nnew\n');
  });

  test('unformatted records are blocked, even if they look like text', () => {
    const files = new Map([['FT08', undefined]]);
    runIo([write(8, undefined, 'abc')], [], files);
    expect(files.get('FT08').toString('hex')).toBe(
      '0000000000000001 6162630000000000 8a00000000000000 e000000000000000 f000000000000000'.replaceAll(
        ' ',
        '',
      ),
    );
  });

  test('unformatted records may cross blocks, and be read in part but not beyond', () => {
    const files = new Map([['FT08', undefined]]);
    const many = Array.from({ length: 700 }, (_, n) => n - 5);
    const first = [begin('WRITE', { UNIT: 8 }, 'abc'), [...items(integer(...many)), ...DONE]];
    runIo([...first, write(8, undefined, 1)], [], files);

    const [text, n] = [character('...'), integer(...many.map(() => 0))];
    const { textOf, integersOf, message } = runIo(
      [
        read(8, undefined, '.'),
        backspace(8),
        read(8, undefined, text, n),
        read(8, undefined, 0, 0),
      ],
      [],
      files,
    );
    expect([textOf(text), integersOf(n)]).toEqual(['abc', many]);
    expect(message).toContain('(FT08), record 2: the list needs at least 16 bytes');
  });
});

describe('direct access', () => {
  const direct = { ACCESS: 'DIRECT', RECL: 4 };

  test('formatted records are lines of RECL characters, which a later job can read', () => {
    const files = new Map([['FT09', undefined]]);
    const opening = open(9, { ...direct, FORM: 'FORMATTED' });
    const steps = [
      writing(9, { REC: 3, FMT: '(I1)' }, 3, 4),
      writing(9, { REC: 1, FMT: '(I2)' }, 1),
    ];
    runIo([opening, ...steps], [], files);
    expect(String(files.get('FT09'))).toBe(' 1  \n\n3   \n4   \n');

    const [n, NEXTREC] = [integer(0, 0), integer(0)];
    const { integersOf, statuses } = runIo(
      [
        opening,
        reading(9, { REC: 3, FMT: '(I4)' }, n),
        statement('INQUIRE', { UNIT: 9, NEXTREC }),
        ...[2, 5, 0].map((REC) => reading(9, { REC, FMT: '(I4)', ERR: true }, 0)),
        writing(9, { REC: 1, FMT: '(I5)', ERR: true }, 0),
        writing(9, { FMT: '(I1)', ERR: true }, 0),
        writing(9, { REC: 1, ERR: true }, 0),
        rewind(9, { ERR: true }),
      ],
      [],
      files,
    );
    expect([integersOf(n), integersOf(NEXTREC)]).toEqual([[3, 4], [5]]);
    expect(statuses().slice(3)).toEqual([8, 8, 8, 9, 7, 7, 7]);
  });

  test('an unformatted record may be longer than RECL', () => {
    const n = integer(0, 0);
    const steps = [writing(9, { REC: 2 }, 5, 6), writing(9, { REC: 1 }, 7, 8), close(9)];
    const { integersOf } = runIo([
      open(9, direct),
      ...steps,
      open(9, direct),
      reading(9, { REC: 2 }, n),
    ]);
    expect(integersOf(n)).toEqual([5, 6]);
  });

  test('a huge REC does not exhaust the host', () => {
    expect(runIo([open(9, direct), writing(9, { REC: 1e15 }, 1)]).message).toContain('grown past');
  });
});

describe('OPEN, CLOSE and INQUIRE', () => {
  test.each([
    [{ FILE: 'none', STATUS: 'OLD' }, 4],
    [{ FILE: 'old', STATUS: 'NEW' }, 5],
    [{ FILE: ' BUSY ' }, 6],
    [{ FILE: 'x', STATUS: 'SCRATCH' }, 3],
    [{ FILE: ' ' }, 3],
    [{ STATUS: 'GOOD' }, 3],
    [{ ACCESS: 'DIRECT' }, 3],
    [{ ACCESS: 'DIRECT', RECL: 0 }, 3],
    [{ FILE: '$OUT', FORM: 'UNFORMATTED' }, 7],
    [{ UNIT: 1, FORM: 'UNFORMATTED' }, 3],
    [{ FILE: 'old', STATUS: 'old  ' }, 0],
  ])('OPEN with %j has status %i', (specifiers, status) => {
    const steps = [open(1, { FILE: 'busy' }), open(2, { ...specifiers, ERR: true })];
    expect(runIo(steps, [], new Map([['OLD', Buffer.from('')]])).statuses()).toEqual([0, status]);
  });

  test('a second OPEN changes BLANK and keeps the position', () => {
    const [a, b] = [integer(0), integer(0)];
    const { integersOf } = runIo(
      [open(1), read(1, '(I2)', a), open(1, { BLANK: 'ZERO' }), read(1, '(I2)', b)],
      [],
      new Map([['FT01', Buffer.from('1 \n2 \n')]]),
    );
    expect([a, b].flatMap(integersOf)).toEqual([1, 20]);
  });

  function inquiry(steps, subject) {
    const texts = ['NAME', 'ACCESS', 'SEQUENTI', 'DIRECT', 'FORM', 'FORMATTE', 'UNFORMAT', 'BLANK'];
    const answers = {
      ...Object.fromEntries(['EXIST', 'OPENED', 'NAMED'].map((key) => [key, logical(false)])),
      ...Object.fromEntries(['NUMBER', 'RECL', 'NEXTREC'].map((key) => [key, integer(0)])),
      ...Object.fromEntries(texts.map((key) => [key, character('?'.padEnd(12))])),
    };
    const { integersOf, textOf } = runIo([
      ...steps,
      statement('INQUIRE', { ...subject, ...answers }),
    ]);
    const show = (answer) => (answer.type === 'A' ? textOf(answer).trim() : integersOf(answer));
    return Object.values(answers).map(show).join(' ');
  }

  test('INQUIRE answers every specifier', () => {
    const opening = open(3, { FILE: 'a.Dat', ACCESS: 'DIRECT', RECL: 80 });
    const unconnected = 'UNDEFINED UNKNOWN UNKNOWN UNDEFINED UNKNOWN UNKNOWN UNDEFINED';
    expect([
      inquiry([opening], { FILE: 'A.DAT' }),
      inquiry([open(3, { STATUS: 'SCRATCH' })], { UNIT: 3 }),
      inquiry([opening, close(3)], { FILE: 'a.dat' }),
      inquiry([opening, close(3, { STATUS: 'DELETE' })], { FILE: 'a.dat' }),
      inquiry([], { UNIT: 3 }),
      inquiry([], { UNIT: -3 }),
    ]).toEqual([
      '-1 -1 -1 3 80 1 a.Dat DIRECT NO YES UNFORMATTED NO YES UNDEFINED',
      '-1 -1 0 3 0 0 ? SEQUENTIAL YES NO FORMATTED YES NO NULL',
      `-1 0 -1 -1 0 0 a.dat ${unconnected}`,
      `0 0 -1 -1 0 0 a.dat ${unconnected}`,
      `-1 0 0 -1 0 0 ? ${unconnected}`,
      `0 0 0 -1 0 0 ? ${unconnected}`,
    ]);
  });
});

describe("the host's files", () => {
  let root;
  const path = (name) => join(root, name);
  const contents = () =>
    Object.fromEntries(readdirSync(root).map((name) => [name, readFileSync(path(name), 'utf8')]));
  const run = (steps, ...mappings) =>
    runIo(steps, [], undefined, {
      store: new DatasetFiles(mappings.map(parseMapping), { folder: root }),
    });
  const make = (FILE, unit = 1) => [open(unit, { FILE }), write(unit, '(A)', 'new')];

  beforeEach(() => {
    root = mkdtempSync(join(tmpdir(), 'cray1-'));
  });
  afterEach(() => rmSync(root, { recursive: true }));

  test('match in either case, and a new one is spelt as the program has it', () => {
    writeFileSync(path('Old.txt'), 'old\n');
    run(
      [...make('OLD.TXT'), ...make('Long results.txt'), ...make('out/given.txt')],
      `OUT/given.txt=${path('g')}`,
    );
    expect(contents()).toEqual({ 'Old.txt': 'new\n', 'Long results.txt': 'new\n', g: 'new\n' });
  });

  test('after an abort, what was written is kept, and only a file that was closed is replaced', () => {
    ['closed', 'open', 'log', 'open.partial'].forEach((name) => writeFileSync(path(name), 'old\n'));
    const adding = [open(3, { FILE: 'log', ACCESS: 'APPEND' }), write(3, '(A,$)', 'new')];
    run([...make('closed'), close(1), ...make('open'), ...make('fresh', 2), ...adding, 'ERR']);
    expect(contents()).toEqual({
      closed: 'new\n',
      open: 'old\n',
      'open.partial': 'new\n',
      'open.partial.1': 'old\n',
      fresh: 'new\n',
      log: 'old\nnew\n',
    });
  });

  test('DELETE spares a file that was there before, and SCRATCH makes none', () => {
    writeFileSync(path('old'), 'old\n');
    const remove = close(1, { STATUS: 'DELETE' });
    const scratch = [open(2, { STATUS: 'SCRATCH' }), write(2, '*', 1)];
    const { job } = run([
      ...make('old'),
      remove,
      ...make('a'),
      close(1),
      ...make('a'),
      remove,
      ...scratch,
    ]);
    expect([contents(), job.catalog.unkept]).toEqual([{ old: 'old\n' }, []]);
  });

  test.each(['.hidden', '../a', 'b/../../a', '/a', '.git/a', 'a\\b', 'a\nb', '..'])(
    'the name %j gets no file',
    (name) => {
      const { job, outcome } = run(make(name));
      expect([outcome, contents(), job.catalog.unkept]).toEqual(['exit', {}, [name.toUpperCase()]]);
    },
  );

  test.each(['MAIN.F', 'alias'])('a program can be read as %s, but not replaced', (name) => {
    writeFileSync(path('main.f'), 'END\n');
    symlinkSync('main.f', path('alias'));
    const line = character('...');
    const { message, textOf } = run([open(1, { FILE: name }), read(1, '(A)', line), ...make(name)]);
    expect([textOf(line), contents()['main.f']]).toEqual(['END', 'END\n']);
    expect(message).toContain('which is a program');
  });
});
