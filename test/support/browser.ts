// Drives the built page in the Chromium on PATH, or the one that CHROMIUM names.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const TYPES = { '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const FOLDER = '/some/course/';

export const chromiumPath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(existsSync);

/** The page is served as by any static host: under a path, and with no header but the type. */
export async function startBrowser() {
  const server = createServer(({ url }, response) => {
    const file = join('dist/web', url.slice(FOLDER.length) || 'index.html');
    if (url.startsWith(FOLDER) && existsSync(file)) {
      response.writeHead(200, { 'Content-Type': TYPES[extname(file)] ?? 'text/html' });
      response.end(readFileSync(file));
    } else {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath: chromiumPath, args: FLAGS });
  const address = `http://127.0.0.1:${server.address().port}${FOLDER}`;

  return {
    address,
    /** A new user, with nothing saved. */
    async visit(fragment = '', options = {}) {
      const context = await browser.newContext({
        viewport: { width: 1440, height: 900 },
        ...options,
      });
      const user = new User(await context.newPage());
      await user.page.goto(address + fragment);
      await user.ready();
      return user;
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** Finds things as a person would: by their roles and names. */
export class User {
  requests = [];
  errors = [];

  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(30_000);
    page.context().on('request', (request) => this.requests.push(request.url()));
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
    this.source = page.getByRole('textbox', { name: 'Source' });
    this.timeline = page.getByRole('application', { name: /^Timeline\./ });
  }

  /** Until the page has run its first program. */
  async ready() {
    await this.page.locator('.standing', { hasText: /\d/ }).waitFor();
    await this.rest();
  }

  /** Until the machine has done what it was asked. */
  async rest() {
    await this.page.waitForFunction(
      () => !document.querySelector('.standing').hasAttribute('data-activity'),
    );
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  async press(name) {
    await this.button(name).click();
    await this.rest();
  }

  async view(name) {
    await this.page.getByRole('tab', { name }).click();
    await this.rest();
  }

  async choose(name) {
    await this.button('Programs').click();
    await this.page.getByRole('dialog').getByRole('button', { name }).first().click();
    await this.rest();
  }

  async write(text) {
    await this.source.press('ControlOrMeta+a');
    await this.page.keyboard.insertText(text);
  }

  async goTo(from) {
    await this.page.getByRole('textbox', { name: 'From' }).fill(from);
    await this.press('Go');
  }

  /** Each file is a name and its content. */
  async drop(...files) {
    const plain = files.map(([name, content]) => [name, [...Buffer.from(content)]]);
    const dataTransfer = await this.page.evaluateHandle((list) => {
      const transfer = new DataTransfer();
      list.forEach(([name, bytes]) => transfer.items.add(new File([new Uint8Array(bytes)], name)));
      return transfer;
    }, plain);
    await this.source.dispatchEvent('drop', { dataTransfer });
  }

  async download(name) {
    const [file] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button(name).click(),
    ]);
    return readFileSync(await file.path(), 'utf8');
  }

  async text(selector) {
    const texts = await this.page.locator(selector).allInnerTexts();
    return texts.join('\n').replaceAll('\u00a0', ' ');
  }

  standing() {
    return this.text('.standing');
  }

  console() {
    return this.text('.xterm-rows');
  }
}
