import { expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { describeInBrowser, soon } from './support.js';

describeInBrowser('the editor', (visit) => {
  test('CAL: colours, errors as you type, completion, help and shares', async () => {
    const user = await visit();
    const { page } = user;
    expect(await user.text('.share-of-clocks')).toMatch(/^7\.0%\n0\.1%/);
    expect(await user.text('.token-keyword')).toContain('PRINT');

    await page.locator('.cm-line', { hasText: 'so this is too late' }).getByText('FV0').hover();
    await soon(() => user.text('.instruction-help')).toMatch(
      /160ijk: 160130[^]*floating multiply unit takes 7 CPs[^]*chain slot is 9 CPs/,
    );

    await user.write(cal('A1 MISSING', 'STOP'));
    await soon(() => user.text('.cm-lintRange-error')).toBe('MISSING');
    await page.keyboard.type('\tV1\tV');
    await soon(() => user.text('.cm-tooltip-autocomplete')).toContain('Vj+FVk');

    await user.press('Run');
    expect(await user.standing()).toBe('Not run 2 errors');
    await soon(() => user.console()).toContain('program.cal:1:5: error: MISSING is not defined');
  });

  test('FORTRAN stands beside its CAL, with lines linked and a verdict on each loop', async () => {
    const user = await visit();
    const { page } = user;
    await user.choose('A vector loop');
    await soon(() => user.text('.verdict')).toBe('✓ vectorized');

    await user.source.getByText('PRINT').click();
    await soon(() => user.text('.compiled .line-linked')).toMatch(/\bEX\b/);
    await page.locator('.compiled .cm-line', { hasText: /\+FV/ }).first().click();
    await soon(() => user.source.locator('.line-linked').innerText()).toContain('A(I) = B(I) + 3');

    await user.write(
      (await user.source.innerText()).replace(/✓.*\n/, '').replace('+ 3 * C(I)', '* A(I-1)'),
    );
    await soon(() => user.text('.verdict')).toMatch(/not vectorized\nLine 8: A\(I-1\) reads/);
    await page.keyboard.type('      X = SQR');
    await soon(() => user.text('.cm-tooltip-autocomplete')).toContain('SQRT');
  });

  test('a breakpoint keeps to its line through edits and a reload', async () => {
    const user = await visit();
    const { page } = user;
    await user.write(cal('A1 1', 'A2 2', 'A3 3', 'STOP'));
    for (const key of ['ControlOrMeta+Home', 'ArrowDown', 'F9', 'Enter', 'ControlOrMeta+Home']) {
      await page.keyboard.press(key);
    }
    await page.keyboard.insertText('* a comment\n A4 4\n');
    await page.reload();
    await user.ready();
    expect(await user.standing()).toMatch(/^At a breakpoint/);
    await soon(() => user.text('.line-next')).toContain('A2 2');

    // One that is set during the run, after an edit, is found in the text that is running.
    await user.source.press('ControlOrMeta+Home');
    await page.keyboard.insertText('* another\n');
    await user.source.getByText('STOP').click();
    await page.keyboard.press('F9');
    await user.press('Continue');
    await soon(() => user.text('.line-next')).toContain('STOP');
  });
});
