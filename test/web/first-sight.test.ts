import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { describeInBrowser, soon } from './support.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

async function violations({ page }) {
  await page.evaluate(`if (!window.axe) { ${AXE} }`);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
  return violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
}

/** How many pixels of the timeline have a colour. */
function pixels({ timeline }, colour) {
  return timeline.evaluate((canvas, wanted) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).filter((_, n) =>
      wanted.every((part, k) => data[4 * n + k] === part),
    ).length;
  }, colour);
}

describeInBrowser('first sight', (visit) => {
  test('it opens on a lesson that has run, with its timeline drawn, in under 500 KB', async () => {
    const user = await visit();
    await soon(() => user.console()).toContain('slow form, CPs = 157');
    const [missedSlot, chain] = [
      [0xf5, 0x8f, 0x8a],
      [0x0c, 0x7a, 0x35],
    ];
    expect(await pixels(user, missedSlot)).toBeGreaterThan(300);
    expect(await pixels(user, chain)).toBeGreaterThan(20);

    const before = await pixels(user, missedSlot);
    await user.press('Zoom in');
    expect((await pixels(user, missedSlot)) / before).toBeCloseTo(1.6, 0);
    await user.timeline.hover();
    await user.page.mouse.wheel(0, 300);
    await soon(() => pixels(user, missedSlot)).toBe(0);

    const names = new Set(user.requests.map((url) => url.replace(/.*\//, '') || 'index.html'));
    const sizes = [...names].map((name) => gzipSync(readFileSync(`dist/web/${name}`)).length);
    expect([...names].some((name) => name.startsWith('worker'))).toBe(true);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(500_000);
  });

  test('FORTRAN says so if its compiler cannot be fetched', async () => {
    const user = await visit();
    await user.page.context().route('**/compiling-*.js', (route) => route.abort());
    await user.choose('A vector loop');
    await soon(() => user.console()).toContain('the FORTRAN compiler could not be fetched');
  });

  test('every program of the menu has an explanation, and runs to its end', async () => {
    const user = await visit();
    await user.button('Programs').click();
    const cards = await user.page.locator('.cards button').allInnerTexts();
    await user.page.keyboard.press('Escape');
    expect(cards).toHaveLength(15);
    for (const [title, explanation] of cards.map((card) => card.split('\n'))) {
      expect(explanation.length).toBeGreaterThan(20);
      await user.choose(title);
      expect([title, await user.standing()]).toEqual([title, expect.stringMatching(/^Ended/)]);
      expect(await user.text('[role=alert]')).toBe('');
    }
  });

  test.each(['light', 'dark'])(
    'no view or dialog breaks a rule of accessibility, in %s',
    async (colorScheme) => {
      const user = await visit('', { colorScheme });
      await user.drop(['DATA', 'text']);
      for (const name of ['Timeline', 'Machine', 'Results']) {
        await user.view(name);
        expect(await violations(user)).toEqual([]);
      }
      for (const name of ['Programs', 'Settings', 'Share']) {
        await user.button(name).click();
        expect(await violations(user)).toEqual([]);
        await user.page.keyboard.press('Escape');
      }
    },
  );

  test('the keyboard gets round the whole page, and nothing traps it', async () => {
    const user = await visit();
    await soon(() => user.console()).toContain('Chaining');
    const reached = [];
    for (let n = 0; n < 40; n++) {
      await user.page.keyboard.press('Escape');
      await user.page.keyboard.press('Tab');
      reached.push(
        await user.page.evaluate(
          () => document.activeElement.ariaLabel ?? document.activeElement.innerText,
        ),
      );
    }
    for (const name of [/^Source$/, /^Timeline\./, /^Dead start$/, /^Console input$/]) {
      expect(reached).toContainEqual(expect.stringMatching(name));
    }
    expect(reached.filter((name) => name === 'Run')).toHaveLength(2);
  });

  test.each([
    ['a projector at 200%', { width: 640, height: 360 }],
    ['a tablet', { width: 768, height: 1024 }],
  ])('on %s nothing lies off to the side', async (_, viewport) => {
    const user = await visit('', { viewport });
    for (const name of ['Machine', 'Results', 'Timeline']) {
      await user.view(name);
      expect(await user.page.evaluate(() => document.documentElement.scrollWidth)).toBe(
        viewport.width,
      );
    }
    expect((await user.timeline.boundingBox()).height).toBeGreaterThan(150);
  });
});
