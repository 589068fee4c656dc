// Every reader of the command takes files as people save them.
import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandInFolder } from '../support/command.js';

const { piped, cray1, file, path } = commandInFolder();
const utf16 = (text) => Buffer.from(text, 'utf16le');

const FORTRAN = `C     Café prices
      READ *, N, X
      CALL TWICE(N)
      PRINT '(I3, F5.1, A)', N, X,
     1  ' Fine'
      END
      SUBROUTINE TWICE(N)
      N = 2 * N
      END
`;
const CAL = `* Café
         A1        21
         A1        A1+A1
HERE     PRINTD    A1,'Fine'
         STOP
`;
const INPUT = '21       \n         1.5\n';
const SCRIPT = '# Café\nBREAK     HERE\nRUN\nPRINT     A1\n';

mkdirSync(path('My Programs'));

test.each([
  ['with a byte-order mark', (text) => `\uFEFF${text}`],
  ['as UTF-16', (text) => utf16(`\uFEFF${text}`)],
  ['as big-endian UTF-16', (text) => utf16(`\uFEFF${text}`).swap16()],
  ['as UTF-16 with no mark', utf16],
  ['as Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['with CRLF and a Ctrl-Z', (text) => `${text.replaceAll('\n', '\r\n')}\x1a`],
  ['with CR, and no last line end', (text) => text.replaceAll('\n', '\r').trimEnd()],
  ['with tabs', (text) => text.replace(/ {5,}/g, '\t')],
  ['in lower case', (text) => text.replace(/\b[A-Z\d]+\b/g, (word) => word.toLowerCase())],
])('sources, input and scripts may be saved %s', (_, saved) => {
  const fortran = file('My Programs/A B.FOR', saved(FORTRAN));
  expect(piped(saved(INPUT), 'run', '--quiet', fortran)).toMatchObject({
    status: 0,
    stdout: ' 42  1.5 Fine\n',
  });
  const cal = file('My Programs/A B.CAL', saved(CAL));
  expect(cray1('debug', cal, '--script', file('script', saved(SCRIPT)))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^A1 = 42$/im),
  });
});

test('what was pasted from a typeset page is named', () => {
  const windows = file('pasted.f', Buffer.from('      PRINT *, \x93A\x94\n      END\n', 'latin1'));
  expect(cray1('run', windows).stderr).toContain('a curly quote (U+201C)');
  expect(piped('\u00a021', 'run', file('a.f', FORTRAN)).stderr).toContain('a no-break space');
  expect(piped('print “A1”', 'debug', file('a.cal', CAL)).stderr).toContain('a curly quote');
  expect(cray1('float', '–1.5').stderr).toContain('a typographic dash');
  expect(cray1('run', 'a.cal', '—quiet').stderr).toContain('a typographic dash');
});
