import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { commandInFolder } from '../support/command.js';
import { fortran } from '../support/fortran.js';
import { describeInBrowser, soon } from './support.js';

const { cray1, file, path } = commandInFolder();
const MARKUP = '<img src=x onerror=alert(1)>';

describeInBrowser('the console', (visit) => {
  const typeLine = async ({ page }, line) => {
    await page.getByLabel('Console input').focus();
    await page.keyboard.type(`${line}\n`);
  };

  test('a program reads what is typed, and can be stopped while it waits', async () => {
    const user = await visit();
    const source = fortran(
      '1 READ (*, *, END=2) N',
      'PRINT *, N * N',
      'GO TO 1',
      "2 PRINT *, 'bye'",
      'END',
    );
    // As Windows saves it.
    await user.drop([
      'SQUARE.FOR',
      Buffer.from(`\uFEFF${source.replaceAll('\n', '\r\n')}`, 'utf16le'),
    ]);
    await soon(() => user.standing()).toMatch(/^Waiting for input/);
    await user.page.getByLabel('Console input').pressSequentially('19');
    await user.page.keyboard.press('Backspace');
    await typeLine(user, '2');
    await soon(() => user.console()).toMatch(/^12 *\n 144/);

    await user.press('Stop');
    expect(await user.standing()).toMatch(/^Stopped/);
    await user.button('Continue').click();
    await typeLine(user, '3');
    await soon(() => user.console()).toContain(' 9');
    await user.press('End input');
    expect(await user.download('Save output')).toBe(' 144\n 9\n bye\n');
  });

  test('a dropped executable runs with its dataset, and what it writes can be downloaded', async () => {
    const source = fortran(
      ['CHARACTER*40 LINE', "OPEN (1, FILE='NOTES')", `OPEN (2, FILE='${MARKUP}')`],
      ["READ (1, '(A)') LINE", "WRITE (2, '(2A)') 'Got ', LINE(:3)", "PRINT '(A)', LINE", 'END'],
    );
    expect(cray1('link', file('copy.f', source), '-o', 'copy.abs').status).toBe(0);
    const user = await visit();
    await user.drop(
      ['copy.abs', readFileSync(path('copy.abs'))],
      ['notes.txt', `${MARKUP}\b\x07\n`],
    );
    await soon(() => user.console()).toContain(`${MARKUP}␈␇`);
    expect(await user.download(`Download ${MARKUP}`)).toBe('Got <im\n');
    expect(await user.page.locator('main img').count()).toBe(0);

    await user.drop(['cut.abs', readFileSync(path('copy.abs')).subarray(0, 100)]);
    await soon(() => user.console()).toContain('error: cannot read cut.abs');
  });

  test('the monitor dead starts, and runs the program in the editor', async () => {
    const user = await visit();
    await user.button('Dead start').click();
    await soon(() => user.console()).toContain('MINE is on the disk');
    await typeLine(user, 'run mine');
    await soon(() => user.console()).toMatch(/MINE: fast form, CPs = \d+[^]*MINE ended/);
    await typeLine(user, 'shutdown');
    await soon(() => user.standing()).toMatch(/^Ended/);
  });

  test('Stop ends an endless loop, a flood of output, and a worker that is stuck', async () => {
    const user = await visit();
    await user.write(cal('LOOP: J LOOP'));
    await user.button('Run').click();
    await soon(() => user.standing()).toMatch(/^Running [\d,]{9,}/);
    await user.press('Stop');
    expect(await user.standing()).toMatch(/^Stopped/);

    await user.write(cal("LOOP: PRINT 'again and again'", 'J LOOP'));
    await user.button('Run').click();
    await soon(() => user.standing()).toMatch(/^Running [\d,]{9,}/);
    await user.press('Stop');
    expect(await user.console()).toContain('again and again');

    await user.page.workers()[0].evaluate('void setTimeout(() => { for (;;); })');
    await user.button('Run').click();
    await user.press('Stop');
    expect(await user.standing()).toMatch(/^Not run/);
    await user.choose('A sum');
    await soon(() => user.console()).toContain('sum = 5050');
  });
});
