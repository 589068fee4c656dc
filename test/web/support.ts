import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { chromiumPath, startBrowser } from '../support/browser.js';

/** Waits for the page to show something. */
export const soon = (read) => expect.poll(read, { timeout: 20_000, interval: 25 });

/** With no Chromium the tests are skipped, and that is said; in CI it is a failure. */
export function describeInBrowser(name, define) {
  if (chromiumPath === undefined) {
    const reason = `Skipped the browser tests of ${name}: there is no Chromium on PATH.`;
    console.warn(reason);
    test.runIf(process.env.CI)(name, () => expect.fail(reason));
    return;
  }

  describe(name, () => {
    let browser;
    const users = [];
    beforeAll(async () => void (browser = await startBrowser()), 60_000);
    afterAll(() => browser?.close());
    afterEach(async () => {
      for (const user of users.splice(0)) {
        await user.page.context().close();
        expect(user.errors).toEqual([]);
        expect(user.requests.filter((url) => !url.startsWith(browser.address))).toEqual([]);
      }
    });
    define(async (...args) => {
      users.push(await browser.visit(...args));
      return users.at(-1);
    });
  });
}
