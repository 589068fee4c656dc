// Word numbers, fields and codes are from the layouts in docs/cos.md, not from the product's tables.
import { describe, expect, test } from 'vitest';
import { readBlocked } from '../../../src/base/formats/datasets/blocked.js';
import { runSource } from '../../../src/index.js';
import { controlStatement } from '../../../src/system/cos/control-statement.js';
import { cal, wordOfText } from '../../support/cal.js';
import { copier, COS_TEXT, runJob, startJob } from '../../support/job.js';

const values = ({ printed }) => printed.map((line) => Number(line.split(' = ')[1])).join(' ');
const wordsAt = ({ job }, address, count) =>
  Array.from({ length: count }, (_, n) => job.machine.read(address + n));
const withFile = (name, text) =>
  new Map([[name, text === undefined ? undefined : Buffer.from(text)]]);

describe('the job communication block', () => {
  test('has the control statement, whole and cracked', () => {
    const run = runJob(['STOP'], undefined, { verb: 'COPYF', args: ['i=a', 'L=X:Y'] });
    expect(wordsAt(run, 5, 3)).toEqual(['COPYF,I=', 'A,L=X:Y.', ''].map(wordOfText));
    const tokens = [
      ['COPYF', 0o17n],
      ['I', 7n],
      ['A', 0o17n],
      ['L', 7n],
      ['X', 3n],
      ['Y', 0o37n],
    ];
    expect(wordsAt(run, 0o20, 12)).toEqual(
      tokens.flatMap(([text, code]) => [wordOfText(text), code]),
    );
  });

  test('has the program, a gap, the tables and the end of memory, in that order', () => {
    const [limits, areas, table] = wordsAt(
      runJob(['STOP'], undefined, { memoryWords: 1 << 18 }),
      0o101,
      3,
    );
    const places = [limits >> 24n, table, areas, areas >> 24n, limits].map((word) =>
      Number(word & 0xffffffn),
    );
    expect([places[0], places[4]]).toEqual([0o201, 1 << 18]);
    expect(places).toEqual(places.toSorted((a, b) => a - b));
    expect(places[1]).toBeGreaterThan(200_000);
  });

  test.each([
    [['TEXT=Hi there'], "V,TEXT='Hi there'."],
    [["a='b'", 'file.c', 'X.'], "V,A='b','file.c',X."],
    [["it's"], "V,'it''s'."],
  ])('%j makes %s', (args, statement) => expect(controlStatement('V', args)).toBe(statement));

  test.each([
    [['x'.repeat(90)], /longer than 88/],
    [['é'], /ASCII/],
  ])('%j is refused', (args, message) => {
    expect(() => controlStatement('V', args)).toThrow(message);
  });
});

test('the date, the time and the CPU time', () => {
  const start = { year: 1982, month: 12, day: 21, dayOfYear: 355, secondOfDay: 86_399 };
  const calls = [
    'CALL 2,W',
    'CALL 3,W+1',
    "CALL O'26,W+2",
    'CALL 4,W',
    "CALL O'27,W",
    'S5 RT',
    'S1 W,0',
    'PRINTF S1',
    'PRINT S5',
  ];
  const { printed } = runJob([...calls, 'STOP', 'W: BSSZ 4'], undefined, { start });
  expect(printed[0]).toBe('12/21/8223:59:5982355   ');
  const [seconds, clock] = values({ printed: printed.slice(1) }).split(' ');
  expect(Math.abs(seconds / 12.5e-9 - clock)).toBeLessThan(60);
});

describe('records, through F$BIO', () => {
  const read = (fn, words) => [
    `BIO F,${fn},AT=BUF,WORDS=${words}`,
    'RESULT F',
    'PRINT A1',
    'PRINT A2',
    'PRINT A3',
  ];
  const program = (...lines) => ['OPEN F', ...lines.flat(), 'STOP', 'F: DSP F', 'BUF: BSS 8'];
  const twoLines = () => withFile('F', 'sixteen letters!\nabc\n');

  test("a part read that ends just at a record's end leaves that end for the next", () => {
    const run = runJob(
      program(read(0, 2), read(0, 2), read(0, 2), read(0, 2), read(0, 2)),
      twoLines(),
    );
    expect(values(run)).toBe('2 0 0 0 0 8 1 40 8 0 0 14 0 0 15');
  });

  test('a whole read skips the rest, and rewind goes back', () => {
    const run = runJob(
      program(read("O'10", 1), read("O'10", 8), ["BIO F,O'156"], read("O'10", 8)),
      twoLines(),
    );
    expect(values(run)).toBe('1 0 8 1 40 8 2 0 8');
  });

  test('a write discards what lay beyond, and text stays text', () => {
    const files = twoLines();
    runJob(
      program(read("O'10", 8), [
        "BIO F,O'40,AT=BUF,WORDS=1",
        "BIO F,O'50,AT=BUF+1,WORDS=1,UNUSED=48",
      ]),
      files,
    );
    expect(files.get('F').toString()).toBe('sixteen letters!\nsixteen le\n');
  });

  test('several files, or numbers, go to the host as a blocked dataset', () => {
    const files = withFile('F', undefined);
    runJob(
      program(["BIO F,O'40,AT=(=1.5),WORDS=1", "BIO F,O'52", "BIO F,O'50", "BIO F,O'56"]),
      files,
    );
    expect(readBlocked(files.get('F')).map(({ bytes, end }) => `${bytes.length} ${end}`)).toEqual([
      '8 record',
      '0 file',
      '0 record',
      '0 file',
    ]);
  });

  test('compressed blanks are expanded on the way out', () => {
    const lines = [
      'OPEN F',
      "BIO F,O'50,AT=T,WORDS=1,UNUSED=32",
      'STOP',
      'F: DSP $OUT',
      "T: VWD 8/'a'R,8/O'33,8/O'43,8/'b'R,32/0",
    ];
    expect(runJob(lines).printed).toEqual(['a     b']);
  });

  test.each([
    ["BIO F,O'77", 'no function'],
    ["BIO F,O'50,AT=1048570,WORDS=64", 'outside memory'],
  ])('%s aborts the job: %s', (line, message) => {
    expect(runJob(program([line])).problem.message).toContain(message);
  });
});

describe('blocks, through the ring', () => {
  test('F$RDC brings a block with its control words, and F$WDC takes one', () => {
    const files = new Map([...withFile('F', 'abc\n'), ...withFile('G', undefined)]);
    const copy = [
      'A1 5',
      'VL A1',
      'A0 F+26',
      'V1 ,A0,1',
      'A0 G+26',
      ',A0,1 V1',
      'S1 G+31',
      'G+4,0 S1',
    ];
    const flush = ['S1 G+3,0', 'S2 1', 'S2 S2<24', 'S1 S1!S2', 'G+3,0 S1', "CALL O'23,G+2"];
    const run = runJob(
      [
        'OPEN F',
        'OPEN G',
        "CALL O'22,F+2",
        ...copy,
        ...flush,
        'PRINTO V1',
        'STOP',
        'F: DSP F',
        'G: DSP G',
      ],
      files,
    );
    const words = run.printed
      .slice(1)
      .join(' ')
      .trim()
      .split(/ +/)
      .map((digits) => BigInt(`0o${digits}`));
    expect(words).toEqual([1n, wordOfText('abc'), 0x8a00n << 48n, 0xen << 60n, 0xfn << 60n]);
    expect(files.get('G').toString()).toBe('abc\n');
  });

  test('the system supplies a DSP, which is not at the base, and enters it in the LFT', () => {
    const run = runJob(['OPEN R', 'STOP', "R: DATA 'FT06'L,0"]);
    const [areas, table] = wordsAt(run, 0o102, 2).map((word) => Number(word & 0xffffffn));
    const [name, dsp] = wordsAt(run, table, 2);
    expect([name, wordsAt(run, Number(dsp), 1)[0]]).toEqual([
      wordOfText('FT06'),
      wordOfText('FT06'),
    ]);
    expect(Number(dsp)).toBeGreaterThan(areas);
  });

  test('an unblocked dataset is written and read anywhere, and F$LBN gives its last block', () => {
    const define = ["CALL O'14,DDL", 'OPEN F', "CALL O'12,F+2", 'PRINT S2'];
    const atBlock = (word) => ['S1 7', 'S1 S1<24', 'S2 F+26', 'S1 S1!S2', `F+${word},0 S1`];
    const write = [
      'S1 99',
      'F+1049,0 S1',
      ...atBlock(5),
      "CALL O'23,F+2",
      "CALL O'12,F+2",
      'PRINT S2',
    ];
    const read = ['F+1049,0 S0', ...atBlock(4), "CALL O'22,F+2", 'S1 F+1049,0', 'PRINT S1'];
    const run = runJob([...define, ...write, ...read, 'STOP', "DDL: DATA 'F'L,0,3S62", 'F: DSP F']);
    expect(values(run)).toBe('-1 8 99');
  });

  test('a line of $IN ends early in its block, and reading ahead does not wait for another', () => {
    const { job } = startJob(
      COS_TEXT + cal('OPEN F', "CALL O'22,F+2", "CALL O'22,F+2", 'STOP', 'F: DSP $IN'),
    );
    expect(job.run().awaitsInput).toBe(true);
    job.catalog.input.add('abc');
    expect(job.run().outcome).toBe('exit');
    const ring = Number(job.machine.registers.s[1]) + 24;
    const filler = 0x1b1e_1b1e_1b1e_1b1en;
    expect(wordsAt({ job }, ring, 4)).toEqual([
      1n,
      wordOfText('abc'),
      (0x8a00n << 48n) | 509n,
      filler,
    ]);
  });
});

describe('datasets and their files', () => {
  const write = ['OPEN F,FOR=1', "BIO F,O'50,AT=(='new text'),WORDS=1"];
  const after = (old, ...lines) => {
    const files = withFile('F', old);
    runJob([...lines.flat(), 'F: DSP F'], files);
    return files.get('F')?.toString();
  };

  test('are written at the end of the job', () =>
    expect(after('old\n', write, 'STOP')).toBe('new text\n'));
  test('are left alone by an abort', () => expect(after('old\n', write, 'ERR')).toBe('old\n'));
  test('are written by a close, whatever follows', () =>
    expect(after('old\n', write, 'CLOSE F', 'ERR')).toBe('new text\n'));
  test('outlast a release if they were there before', () =>
    expect(after('old\n', write, 'RELEASE F', 'STOP')).toBe('old\n'));
  test('go with a release if the job made them', () =>
    expect(after(undefined, write, 'CLOSE F', 'RELEASE F', 'STOP')).toBeUndefined());
  test('are not made by an open alone', () =>
    expect(after(undefined, 'OPEN F', 'CLOSE F', 'STOP')).toBeUndefined());

  test('F$DNT says whether one exists, and makes it unless it only asks', () => {
    const ask = (ddl) => [`CALL O'14,${ddl}`, 'PRINT S0'];
    const lines = [
      ask('ASK'),
      ask('MAKE'),
      ask('ASK'),
      'RELEASE MAKE',
      ask('ASK'),
      'STOP',
      "ASK: DATA 'G'L,0,1S61",
      "MAKE: DATA 'G'L,0,0",
    ];
    expect(values(runJob(lines.flat()))).toBe('1 0 0 1');
  });

  test('a damaged file aborts the job, with the place', () => {
    const { problem } = runJob(['OPEN F', 'STOP', 'F: DSP F'], withFile('F', Buffer.alloc(16)));
    expect(problem.message).toContain('cannot read F: it is damaged at block 0, word 1');
  });
});

describe('standard input', () => {
  test('comes from the option of runSource', () => {
    expect(runSource(copier('$IN', '$OUT'), { input: 'one\r\n\r\nthree' }).output).toBe(
      'one\n\nthree\n',
    );
  });

  test.each([
    ['a whole line, returns it', 'ab\n', '0 3'],
    ['nothing yet, reads on', '', '1 1024'],
  ])("to ACK's read(), which has %s", (_, filled, expected) => {
    // A6 points at a helper's frame. That leads to read()'s, with its locals before and arguments after.
    const frames = [
      'HELPER: CON 0,READ',
      'BSS 8',
      'LIMIT: CON 0',
      'CON 0',
      'NEXT: CON 0',
      'READ: CON 0,0,0',
      'BUFFER: CON 0,1024',
    ];
    const pointers = [
      'S5 TEXT',
      'S5 S5<3',
      'BUFFER,0 S5',
      `S1 ${filled.length}`,
      'S1 S1+S5',
      'NEXT,0 S1',
      'S1 1024',
      'S1 S1+S5',
      'LIMIT,0 S1',
    ];
    const read = [
      'OPEN F',
      'A6 HELPER',
      'BIO F,0,AT=TEXT+1,WORDS=8',
      'RESULT F',
      'PRINT A1',
      'S1 LIMIT,0',
      'S1 S1-S5',
      'PRINT S1',
    ];
    const source =
      COS_TEXT +
      cal(pointers, read, 'STOP', frames, "TEXT: VWD 16/'ab',8/10,40/0", 'BSS 8', 'F: DSP $IN');
    const printed = runSource(source, { input: 'more\n' }).output.trim().split('\n');
    expect(values({ printed })).toBe(expected);
  });

  test('is waited for at no cost in clock periods', () => {
    const { job, printed } = startJob(copier('$IN', '$OUT'));
    for (const line of ['one', 'two']) {
      expect([job.run().awaitsInput, job.run().awaitsInput]).toEqual([true, true]);
      job.catalog.input.add(line);
    }
    job.run();
    expect(printed).toEqual(['one', 'two']);
    job.catalog.input.end();
    expect(job.run().clocks).toBe(runSource(copier('$IN', '$OUT'), { input: 'one\ntwo\n' }).clocks);
  });
});
