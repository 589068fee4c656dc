import { expect, test } from 'vitest';
import { cal } from '../support/cal.js';
import { describeInBrowser, soon } from './support.js';

describeInBrowser('the views', (visit) => {
  test('pointing at a hold explains it and lights the line to blame; so do the keys', async () => {
    const user = await visit();
    const { height, width } = await user.timeline.boundingBox();
    expect(height).toBeGreaterThan(400);
    // The fourth row is line 16, which waits from CP 204 to CP 264.
    await user.timeline.hover({ position: { x: 0.39 * width, y: 22 + 3.5 * 20 } });
    await soon(() => user.text('.explanation')).toContain("missed V0's chain slot by 4 CPs");
    await soon(() => user.text('.line-blamed')).toContain('its slot comes after 9');

    for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown']) {
      await user.timeline.press(key);
    }
    expect(await user.text('.explanation')).toMatch(/issues in CP 273.*chained to line 16/);
    await user.timeline.press('ArrowLeft');
    expect(await user.text('.explanation')).toContain('waits 8 CPs for the chain slot of V1');
    await user.press('Show the machine here');
    expect(await user.text('.issue')).toContain('CP 265');
  });

  test('any part of a long run comes up, 100,000 instructions at a time', async () => {
    const user = await visit();
    await user.write(cal('A1 1000000', 'LOOP: A1 A1-1', 'A0 A1', 'JAN LOOP', 'LAST: STOP'));
    await user.press('Run');
    const issueOf = async (key) => {
      await user.timeline.press(key);
      return Number(/CP ([\d,]+)/.exec(await user.text('.explanation'))[1].replaceAll(',', ''));
    };
    // A trip takes 2 CPs for the add, 2 and 2 for A0, and 5 for the branch.
    await user.goTo('5,000,000');
    expect(await issueOf('ArrowDown')).toBeCloseTo(5_000_000, -1.3);
    expect((await issueOf('End')) - (await issueOf('Home'))).toBeCloseTo((11 * 99_999) / 3, -1);

    const slider = user.page.getByRole('slider');
    await user.press('Fit');
    await user.button('Zoom in').click();
    await slider.fill('9000000');
    await user.rest();
    expect(await issueOf('ArrowDown')).toBeCloseTo(9_000_000, -1.3);

    await user.goTo('LAST#2');
    expect(await user.text('[role=alert]')).toContain('the run came to LAST 1 time');
  });

  test('a pinned run is compared with the next', async () => {
    const user = await visit();
    await user.write(cal('S1 /HS2', 'S3 S1', 'STOP'));
    await user.press('Run');
    await user.press('Pin this run');
    await user.write(cal('S1 S2*FS2', 'S3 S1', 'STOP'));
    await user.press('Run');
    // A reciprocal takes 14 CPs, and a multiply 7.
    expect(await user.text('.comparison')).toContain('7 CPs fewer');
    expect(await user.page.getByRole('application').count()).toBe(2);
    await user.view('Results');
    expect(await user.text('table')).toMatch(/register\t6\t.*\n?.*\t13\t-7/s);
  });

  test('the machine steps both ways, animates, and can be read and changed', async () => {
    const user = await visit();
    const { page } = user;
    const cell = (name) => page.getByRole('textbox', { name, exact: true });
    await user.write(cal('S1 X,0', 'S2 S1+FS1', "PRINTF S2,'twice'", 'STOP', 'X: CON 1.5'));
    await user.press('Run');
    await user.view('Machine');
    await user.press('Start');

    await page.getByLabel('Show').selectOption('Memory');
    await page.getByLabel('As', { exact: false }).last().selectOption('floating');
    await page.getByLabel('Address or name').fill('x');
    await user.press('Go');
    expect(await cell('X').inputValue()).toBe('1.5');
    await cell('X').fill('20.25');
    await cell('X').press('Enter');
    await user.rest();

    await page.getByLabel('Show').selectOption('A and S');
    await user.press('Forward one instruction');
    expect(await cell('S1').inputValue()).toBe('20.25');
    expect(await user.text('[data-changed=true]')).toBe('S1');
    await user.press('Forward one instruction');
    await user.press('Forward one CP');
    const diagram = page.getByRole('img', { name: /computation section/ });
    expect(await diagram.getAttribute('aria-label')).toMatch(
      /Reserved: S2.*floating add has S2 S1\+FS1/,
    );
    await user.press('Back one CP');
    await user.press('Back one CP');
    expect(await user.text('.issue')).toMatch(/CP 59[^]*for S1 from line 1/);
    await user.press('Back one instruction');
    expect(await cell('S1').inputValue()).toBe('0.0');

    await cell('A1').fill('nonsense');
    await cell('A1').press('Enter');
    await soon(() => user.text('[role=alert]')).toContain(
      "'nonsense' is not a whole decimal number",
    );

    await page.getByLabel('Speed').selectOption('1000');
    await user.press('Animate');
    expect(await user.standing()).toMatch(/^Ended/);
    await soon(() => user.console()).toContain('twice = 40.5');
  });

  test('the results give advice, and plot speed against length', async () => {
    const user = await visit();
    await user.view('Results');
    expect(await user.text('.advice')).toContain("missed V0's chain slot");
    await user.choose('A vector loop');
    await user.press('Plot');
    // Three words move for two results, and memory moves 80 million a second.
    const [, asymptote, half] = /r∞ is ([\d.]+) .* n½ of (\d+)/.exec(await user.text('.plot'));
    expect(Number(asymptote)).toBeGreaterThan(40);
    expect(Number(asymptote)).toBeLessThan((80 * 2) / 3);
    expect(Number(half)).toBeGreaterThan(5);
  });
});
