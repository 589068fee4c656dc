import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { User } from '../support/browser.js';
import { cal } from '../support/cal.js';
import { describeInBrowser, soon } from './support.js';

const SAMPLE_LINK = readFileSync('test/data/formats/version-1.link', 'utf8').trim();
const saying = (text) => cal(`PRINT '${text}'`, 'STOP');

describeInBrowser('keeping and sharing', (visit) => {
  test('work survives a reload, an example, and a link', async () => {
    const user = await visit();
    const { page } = user;
    const home = page.url();
    await user.write(saying('mine'));
    await page.reload();
    await soon(() => user.console()).toContain('mine');

    await page.goto(`${home}#${SAMPLE_LINK}`);
    await soon(() => user.source.innerText()).toContain('π');
    await user.write('      END\n');
    await soon(() => page.url()).toBe(home);
    await user.choose('Masks');
    await user.button('Programs').click();
    expect(await user.text('.shelf .joined > :first-child')).toBe('Chaining\nA sample');
    await user.press('Chaining');
    await soon(() => user.console()).toContain('mine');
  });

  test('a link gives another user the source and the settings', async () => {
    const teacher = await visit();
    await teacher.write(saying('<b>shared</b>'));
    await teacher.button('Settings').click();
    await teacher.page.getByLabel('Memory banks').selectOption('8');
    await teacher.page.keyboard.press('Escape');
    await teacher.button('Share').click();
    const link = await teacher.page.getByLabel('Link').inputValue();

    const student = await visit(new URL(link).hash);
    await soon(() => student.console()).toContain('<b>shared</b>');
    await student.view('Machine');
    expect((await student.page.locator('.diagram').textContent()).match(/bank/g)).toHaveLength(8);
  });

  test('a damaged or oversized link gets a message, and the page still works', async () => {
    const user = await visit(`#${SAMPLE_LINK.slice(0, -9)}`);
    expect(await user.text('[role=alert]')).toContain('it is damaged or cut short');
    expect(await user.standing()).toMatch(/^Ended/);
    await user.page.evaluate((hash) => (location.hash = hash), `w1.${'A'.repeat(100_000)}`);
    await soon(() => user.text('[role=alert]')).toContain('it is too long');
  });

  test('two tabs that edit one program both keep their work', async () => {
    const first = await visit();
    await first.write(saying('start'));
    const second = new User(await first.page.context().newPage());
    await second.page.goto(first.page.url());
    await second.ready();
    await second.write(saying('second'));
    await first.write(saying('first'));
    for (const [user, text] of [
      [first, 'first'],
      [second, 'second'],
    ]) {
      await user.page.reload();
      await soon(() => user.source.innerText()).toContain(text);
    }
  });

  test('when storage is full, it says so', async () => {
    const user = await visit();
    await user.page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException('full', 'QuotaExceededError');
      };
    });
    await user.write(saying('lost?'));
    expect(await user.text('[role=alert]')).toContain('Your work is not being saved');
  });
});
