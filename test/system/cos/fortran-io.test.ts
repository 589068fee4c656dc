import { describe, expect, test } from 'vitest';
import { wordOfText } from '../../support/cal.js';
import {
  begin,
  character,
  complex,
  DONE,
  floatWord,
  integer,
  items,
  logical,
  read,
  real,
  runIo,
  startIo,
  statement,
  words,
  write,
} from '../../support/fortran-io.js';
import { runJob } from '../../support/job.js';

const THIRD = words('D', 0x3fff_aaaa_aaaa_aaaan, 0xaaaa_aaaa_aaabn);
const hollerith = (...texts) => words('I', ...texts.map(wordOfText));

describe('formatted output', () => {
  test.each([
    ["('it''s',1X,\"a\",3H ,),5X)", [], ["it's a ,)"]],
    ['(I2,2(1X,2(I1,L2)))', [1, 2, true, 3, false], [' 1 2 T3 F']],
    ["('a',I1,2('b',I1),'c')", [integer(1, 2, 3, 4, 5, 6)], ['a1b2b3c', 'b4b5c', 'b6b']],
    ['(1PE9.1/(F5.1))', [real(1, 2, 3)], ['  1.0E+00', ' 20.0', ' 30.0']],
    ["(3(I1,:,','))", [1, 2], ['1,2']],
    ['(/I1,2/)', [1], ['', '1', '', '']],
    ["(T5,'e',T1,'a',TR1,'c',TL9,1X,'b')", [], ['abc e']],
    ['(SP,I2,SS,I2,SP,S,I2)', [1, 2, 3], ['+1 2 3']],
    ['(A,A2,A5,R2)', ['abc', 'abc', 'abc', 'abc'], ['abcab  abcbc']],
    ['(A,A3)', [hollerith('EIGHT CH', 'ARS     ')], ['EIGHT CHARS']],
    ['(O22,Z3.2,O1)', [real(1), 10, 8], [' 400014000000000000000 0A*']],
    ['(F4.1,1X,F4.1,F31.28)', [complex(1, -2), THIRD], [` 1.0 -2.0 0.${'3'.repeat(28)}`]],
    ['( 1h1 e 9.2e9.2 )junk', [real(1, 2)], ['1 0.10E+01 0.20E+01']],
    [hollerith('(2HX=,I3', ')'), [7], ['X=  7']],
    [character('(I2,', 'I3) '), [1, 2], [' 1  2']],
    ['(A)', ['café \x1b[0m'], ['café \x1b[0m']],
    ['()', [], ['']],
  ])('format %#', (format, values, lines) => {
    expect(runIo([write(6, format, ...values)])).toMatchObject({ outcome: 'exit', printed: lines });
  });

  test.each([
    ['(I3)', [real(1)], 'I cannot edit an item of type REAL, at character 2'],
    ["('x')", [1], 'items are left, and no descriptor'],
    ["(I1,('x'))", [1, 2], 'items are left, and no descriptor'],
    ['(T999999999,I1)', [1], 'cannot hold more than 1048576'],
    ['(A999999999)', ['a'], 'cannot hold more than 1048576'],
    ['(999999(999999(T1)))', [], 'repeats too often'],
  ])('%s aborts the job', (format, values, message) => {
    expect(runIo([write(6, format, ...values)]).message).toContain(message);
  });

  test('$ keeps the line open, until the job ends in any way', () => {
    const steps = [write(6, "('a ',$)"), write(6, '(I1)', 1), write(6, "('b',$)")];
    expect(runIo(steps).printed).toEqual(['a 1', 'b']);
    expect(runIo([...steps, begin('WRITE', { UNIT: 6, FMT: '(I1)' }, 2), 'ERR'])).toMatchObject({
      outcome: 'abort',
      printed: ['a 1', 'b2'],
    });
  });
});

describe('formatted input', () => {
  test('pads records, stops a number at a comma, and reverts', () => {
    const [n, x, name, word] = [
      integer(9, 9, 9, 9, 9),
      real(9),
      character('......'),
      integer(0, 0),
    ];
    const { integersOf, wordsOf, textOf } = runIo(
      [read(5, '(I5,I5/(2X,I2))', n), read(5, '(/)'), read(5, '(A3,T1,A2,R1,F4.1)', name, word, x)],
      ['1,2', 'xx 3', 'xx4', '', 'skipped', 'skipped', 'abc 15'],
    );
    expect([integersOf(n), textOf(name)]).toEqual([[1, 2, 3, 4, 0], 'abc   ']);
    expect([wordsOf(word), wordsOf(x)]).toEqual([[wordOfText('ab      '), 99n], [floatWord(1.5)]]);
  });

  test('an error names the unit, the file, the record and the field', () => {
    expect(runIo([read(5, '(I3)', integer(0, 0))], ['1', '1x']).message).toContain(
      "READ on unit 5 ($IN), record 2: '1x ' is not an integer",
    );
  });

  test('END, ERR and IOSTAT each catch their own conditions', () => {
    const IOSTAT = integer(99);
    const reading = (labels) => statement('READ', { UNIT: 5, FMT: '(I1)', ...labels }, 0);
    const steps = [reading({ ERR: true }), reading({ IOSTAT }), reading({ END: true })];
    const caught = runIo(steps, ['x', '1']);
    expect([caught.statuses(), caught.integersOf(IOSTAT)]).toEqual([[13, 0, -1], [0]]);
    expect(runIo([reading({ IOSTAT })]).integersOf(IOSTAT)).toEqual([-1]);
    expect(runIo([reading({ ERR: true })]).message).toContain('record 1: end of file');
    expect(runIo([reading({ END: true })], ['x']).outcome).toBe('abort');
  });
});

describe('list-directed', () => {
  test('output', () => {
    const long = 'x'.repeat(140);
    const { printed } = runIo([
      write(6, '*', 'a', 'b', -1, real(2.5, 1 / 3, 2 ** 70), 'c', true, complex(1, -2), THIRD),
      write(6, '*'),
      write(6, '*', integer(...Array(14).fill(123456789)), long, 1),
    ]);
    expect(printed).toEqual([
      ` ab -1 2.5 0.33333333333333 1.1805916207174E+21 c T (1.0,-2.0) 0.${'3'.repeat(28)}`,
      '',
      ' 123456789'.repeat(13),
      ' 123456789',
      ` ${long}`,
      ' 1',
    ]);
  });

  test.each([
    [['1 2,3 , 4\t5'], [1, 2, 3, 4, 5]],
    [[',2,,2*'], [9, 2, 9, 9, 9]],
    [
      ['1', '', ',2,', ',4 / 5'],
      [1, 2, 9, 4, 9],
    ],
    [['2*-7 999999999999*3'], [-7, -7, 3, 3, 3]],
    [['1/'], [1, 9, 9, 9, 9]],
  ])('input of %j', (lines, values) => {
    const n = integer(9, 9, 9, 9, 9);
    const { integersOf, outcome } = runIo([read(5, '*', n)], lines);
    expect([outcome, integersOf(n)]).toEqual(['exit', values]);
  });

  test.each([
    ['1.5', integer(0), 'not an integer'],
    ['-', real(0), 'not a number'],
    ['1E', real(0), 'not a number'],
    ['0*1', integer(0), 'count of zero'],
    ['(1 2)', complex(0, 0), 'not a complex'],
    ["'a'b", character('a'), 'needs a separator'],
    ["'a", character('a'), 'end of file'],
  ])('input of %s is refused', (line, variable, message) => {
    expect(runIo([read(5, '*', variable)], [line]).message).toContain(message);
  });
});

describe('a conversation', () => {
  const [z, flag, n] = [complex(0, 0, 0, 0), logical(false), integer(0, 0, 0)];
  const names = character('......', '......');
  const steps = [
    write(6, "('well? ',$)"),
    read(5, '*', z, names, flag),
    read(5, '(I1//(I1))', n),
    write(7, '*', z, names, flag, n),
    statement('REWIND', { UNIT: 7 }),
    begin('READ', { UNIT: 7, FMT: '(10X,2A)' }),
    [...items(names), ...DONE],
    write(6, '*', z, names, flag, n),
  ];
  const lines = ['2*(1.5,', " -2) 'a''", "/b' (c)", '.true. ignored', '1', 'skipped', '2', '3'];
  const answer = ' (1.5,-2.0) (1.5,-2.0) ) (1.5,-2.0) T 1 2 3';

  test('waits for each line, after the prompt, and loses nothing', () => {
    const files = new Map([['FT07', undefined]]);
    const { job, printed } = startIo(steps, files);
    for (const line of lines) {
      expect([job.run().awaitsInput, printed]).toEqual([true, ['well? ']]);
      job.catalog.input.add(line);
    }
    expect([job.run().outcome, printed]).toEqual(['exit', ['well? ', answer]]);
    expect(String(files.get('FT07'))).toBe(" (1.5,-2.0) (1.5,-2.0) a'/b  (c)    T 1 2 3\n");
  });

  test('can be taken back to any moment, even within a statement', () => {
    const { job, printed } = startIo(steps);
    lines.forEach((line) => job.catalog.input.add(line));
    const moments = [];
    for (let maxClocks = 0; job.run({ maxClocks }).outcome === 'limit'; maxClocks += 60) {
      moments.push([job.machine.probe.checkpoint(), job.save()]);
    }
    expect(moments.length).toBeGreaterThan(steps.length);
    for (const [checkpoint, undo] of moments.reverse()) {
      job.machine.probe.rewind(checkpoint);
      undo();
      expect([job.run().outcome, printed.at(-1)]).toEqual(['exit', answer]);
    }
  });
});

describe('internal files', () => {
  test('have a record to each element', () => {
    const [file, n] = [character('....', '....', '....'), integer(0, 0)];
    const { textOf, integersOf, statuses } = runIo([
      write(file, '(I2)', 12, 34),
      read(file, '*', n),
      statement('READ', { UNIT: file, FMT: '(///)', END: true }),
      statement('WRITE', { UNIT: '..', FMT: '(I3)', ERR: true }, 1),
      statement('WRITE', { UNIT: '..', FMT: '(I1)', ERR: true }, 1, 2),
    ]);
    expect([textOf(file), integersOf(n)]).toEqual(['12  34  ....', [12, 34]]);
    expect(statuses()).toEqual([0, 0, -1, 9, 8]);
  });

  test('may be used by a function in a list, as may any other unit', () => {
    const text = character('..');
    const { printed, statuses } = runIo([
      begin('WRITE', { UNIT: 6, FMT: '(I1,A)' }, 1),
      write(text, '(I2)', 23),
      write(0, '*', 'logged'),
      statement('WRITE', { UNIT: 6, FMT: '*', ERR: true }, 4),
      [...items(text), ...DONE],
    ]);
    expect([printed, statuses()]).toEqual([
      [' logged', '123'],
      [0, 0, 0, 2, 0],
    ]);
  });
});

describe('ending', () => {
  test('PAUSE goes on, and STOP does not', () => {
    const steps = [statement('PAUSE'), statement('PAUSE', {}, 7), statement('STOP', {}, 'done')];
    expect(runIo([...steps, 'ERR'])).toMatchObject({
      outcome: 'exit',
      printed: ['PAUSE', 'PAUSE 7', 'STOP done'],
    });
    expect(runIo([statement('STOP'), 'ERR'])).toMatchObject({ outcome: 'exit', printed: [] });
  });

  test('FAIL and call 1002 abort with their text', () => {
    expect(runIo([statement('FAIL', {}, 'A(', -3, ') is out')]).message).toContain('A(-3) is out');
    expect(runJob(["CALL O'1002,T", "T: DATA 'SQRT of -1'Z"]).problem.message).toContain(
      'SQRT of -1',
    );
  });

  test.each([
    [[['PUNCH']], 'no known keyword'],
    [DONE, 'no statement is in progress'],
    [statement('WRITE', { UNIT: real(6) }), 'UNIT= cannot be of type REAL'],
    [write(6, '*', { ...integer(1), count: 1e15 }), 'outside memory'],
    [write(-1, '*'), 'unit -1: units are numbered from 0'],
  ])('bad request %# is explained', (request, message) => {
    expect(runIo([request]).message).toContain(message);
  });
});
