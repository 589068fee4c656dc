// Each way of writing a program must give the words that the plain new format gives.
import { describe, expect, test } from 'vitest';
import { assemble } from '../../../src/index.js';
import { cal, errorsOf, programOf, wordOfText } from '../../support/cal.js';

const text = (...lines) => `${lines.join('\n')}\n`;
const words = (source, options = {}) => [...programOf(source, options).words];
const at = (column, before, after) => before.padEnd(column - 1) + after;

describe('the old format', () => {
  const plain = words(cal('LOOP: A1 A1-1', 'JAN LOOP', 'EX', 'ERR'));
  const old = text(
    ' loop    a1        a1-1           count down',
    at(35, '', 'a comment with a card to itself'),
    at(73, '         jan       loop', 'SEQ00030'),
    at(35, '         ex', 'all done'),
    '\terr\t\t\t\tnever reached',
  );

  test('is recognized', () => expect(words(old)).toEqual(plain));
  test('can be asked for', () => expect(words(old, { syntax: 'old' })).toEqual(plain));
  test('can be ruled out', () => expect(errorsOf(old, { syntax: 'new' })).not.toEqual([]));

  test('is chosen by FORMAT, and a macro keeps the format that it was written in', () => {
    const source = text(
      '         FORMAT    OLD',
      '         MACRO',
      '         QUIT',
      at(35, '         EX', '1'),
      ' QUIT    ENDM',
      '         FORMAT    *',
      '         QUIT',
      at(35, '         EX', '1'),
    );
    expect(words(source)).toEqual([0x0800_0801_0000_0000n]);
  });

  test('has an operand past column 35 if the result field reaches that far', () => {
    const source = text(`         ${'1+'.repeat(12)}1,0 S1`);
    expect(words(source, { syntax: 'old' })).toEqual(words(cal('13,0 S1')));
  });

  test('cuts a sequence number off an operand that fills the card', () => {
    const source = text(`         CON       ${'1+'.repeat(26)}1SEQ00010`, '         EX');
    expect(words(source)[0]).toBe(27n);
  });

  test('shows only the errors that remain in it', () => {
    expect(errorsOf(old + '         a1        vl\n')).toEqual([expect.stringContaining('X-MP')]);
  });

  test('does not pass a misspelt operation in column 2 for a label', () => {
    expect(errorsOf(text('         A1        5', ' SOTP'))).toEqual([
      expect.stringContaining('SOTP is not'),
    ]);
  });
});

describe('continuation', () => {
  test.each([
    [
      'a comma in column 1',
      ['         CON       1,2,      ; the first two', ',                  3'],
    ],
    ['a ^', ['         CON       1,^  ; more', '                   2,^', '   3']],
    ['a ^ before the operand', ['         CON ^', '1,2,3']],
    ['a comma before the operand', ['         CON', ',  1,2,3']],
  ])('by %s', (_, lines) => {
    expect(words(text(...lines, '  EX')).slice(0, 3)).toEqual([1n, 2n, 3n]);
  });

  test('of a string takes in the rest of its card', () => {
    const source = text(at(66, '         DATA', "'ABC"), ",D'", '  EX');
    expect(words(source)[0]).toBe(wordOfText('ABC   D '));
  });

  test('is not started by a ^ in a comment or a string', () => {
    const source = text('  CON 1 ; 2^', '  CON 2 is 2^', "  DATA '^'", '* ^', '  EX');
    expect(words(source).slice(0, 3)).toEqual([1n, 2n, wordOfText('^       ')]);
  });

  test('has its errors on their own lines', () => {
    const [{ span }] = assemble(text('  CON 1,', ',     2,NOSUCH')).diagnostics;
    expect(span).toMatchObject({ line: 2, column: 9, length: 6, text: ',     2,NOSUCH' });
  });
});

describe('the flexible syntax', () => {
  const flexible = { syntax: 'flexible' };

  test('has colons, operations in column 1, and labels that can be used again', () => {
    const source = text(
      '# 1 "a.c"',
      'top:',
      '1: a1 5',
      'jan 1f',
      'j 1b',
      '1:',
      ',a7 s1',
      'j 1b',
      'j top',
    );
    const plain = cal('TOP: A1 5', 'JAN NEXT', 'J TOP', 'NEXT: ,A7 S1', 'J NEXT', 'J TOP');
    expect(words(source, flexible)).toEqual(words(plain));
    expect(errorsOf('j 2f\n', flexible)).toEqual(['2f is not defined']);
  });

  test('shortens a long name as COS-Tools does, and leaves long numbers and strings alone', () => {
    // The short names are from a load map that COS-Tools made.
    const source = text(
      'entry @randomise,@readstring',
      '@randomise: ex',
      "@readstring: con x'abcdefabcdef",
      "data 'abcdefghi'",
    );
    const { modules } = assemble(source, 'a.s', flexible);
    expect(modules[0].entries.map(({ name }) => name)).toEqual(['@RANEF47', '@READ506']);
    expect(words(source, flexible).slice(1, 3)).toEqual([0xabcdefabcdefn, wordOfText('abcdefgh')]);
  });

  test('defines macros with or without colons', () => {
    const source = text('  MACRO', 'L  QUIT', 'L: EX', 'QUIT  ENDM', 'there: quit', 'j there');
    expect(words(source, flexible)).toEqual(words(cal('THERE: EX', 'J THERE')));
  });

  test('makes external what is not defined, even if ENTRY names it', () => {
    const source = text('entry own,other', 'own: r %%trp', 's1 other,');
    const [module] = assemble(source, 'a.s', { ...flexible, implicitExternals: true }).modules;
    expect([module.entries.map(({ name }) => name), module.externals]).toEqual([
      ['OWN'],
      ['%%TRP', 'OTHER'],
    ]);
  });
});

describe('INCLUDE and system texts', () => {
  const files = {
    consts: 'N = 7\n',
    'my_code.cal': '  INCLUDE consts\n  CON N\n',
    self: "  INCLUDE 'self'\n",
    bad: '\n  CON Q\n',
  };
  const include = (name) =>
    name in files ? { name, text: files[name] } : { problem: `no ${name}` };

  test('nest, keep underscores in names, and may repeat their constants', () => {
    const source = cal("INCLUDE 'consts'", "INCLUDE 'my_code.cal'", 'EX');
    expect(words(source, { include })[0]).toBe(7n);
  });

  test('have their errors in their own files', () => {
    const [{ span }] = assemble(cal("INCLUDE 'bad'"), 'a.cal', { include }).diagnostics;
    expect(span).toMatchObject({ file: 'bad', line: 2 });
  });

  test.each([
    ['absent', { include }, 'no absent'],
    ['self', { include }, 'nested more than 200 deep'],
    ['consts', {}, 'there are no files here'],
  ])('%s is an error', (name, options, message) => {
    expect(errorsOf(cal(`INCLUDE '${name}'`), options)).toEqual([expect.stringContaining(message)]);
  });

  test('a text serves every module', () => {
    const texts = [{ name: 't', text: cal('N: = 7', 'MACRO', 'TWICE', 'CON N,N', 'TWICE: ENDM') }];
    const source = cal('IDENT A', 'TWICE', 'END', 'IDENT B', 'CON N+1', 'EX', 'END');
    expect(words(source, { texts }).slice(0, 3)).toEqual([7n, 7n, 8n]);
  });
});

test('a line for the C preprocessor is passed over with a warning', () => {
  expect(assemble('  EX\n#ifdef X\n').diagnostics).toMatchObject([
    { severity: 'warning', span: { line: 2 } },
  ]);
});

test('a file that is no CAL at all stops after 100 errors', () => {
  expect(errorsOf('  NO SUCH THING\n'.repeat(5000))).toHaveLength(100);
});
