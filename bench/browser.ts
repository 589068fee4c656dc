// npm run bench:browser. The page's figures, in the Chromium on PATH.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { writeLink } from '../src/workbench/storage/link.js';
import { DEFAULT_SETTINGS } from '../src/workbench/storage/work.js';
import { startBrowser } from '../test/support/browser.js';
import { median } from './measure.js';
import { printRow } from './rows.js';

const RUNS = 9;
const FRAMES = 200;
const SETTLING_MILLISECONDS = 500;
const REPORT = '.cache/bench-report.json';

const browser = await startBrowser();

/** Each visit is a new worker, so nothing is warm. */
async function visiting(fragment, measure) {
  const user = await browser.visit(fragment);
  const result = await measure(user);
  await user.page.context().close();
  return result;
}

function linkTo(path) {
  const settings = { ...DEFAULT_SETTINGS, bare: true };
  const source = readFileSync(path, 'utf8');
  return `#${writeLink({ title: path, language: 'cal', source, settings, breakpoints: [] })}`;
}

/** As the page reports it, profile and checkpoints included. Its worker has run only the first lesson. */
async function secondsInPage(user, path) {
  await user.page.locator('.xterm').waitFor();
  await sleep(SETTLING_MILLISECONDS);
  await user.page.evaluate((hash) => (location.hash = hash), linkTo(path));
  // To watch the page for its end would take a share of the processor from the run.
  await sleep(SETTLING_MILLISECONDS);
  await user.page.locator('.standing', { hasText: /^Ended [\d,]{9,}/ }).waitFor();
  await user.rest();
  await user.view('Results');
  const [, time, unit] = /Host time\s+([\d.]+) (m?s)/.exec(await user.text('.report'));
  return Number(time) / (unit === 's' ? 1 : 1000);
}

function secondsInNode(path) {
  execFileSync(process.execPath, [
    'dist/cli.cjs',
    'run',
    path,
    '--bare',
    '--quiet',
    '--json',
    REPORT,
  ]);
  return JSON.parse(readFileSync(REPORT, 'utf8')).hostSeconds;
}

/** Turns the wheel once in every frame, and gives the gaps between frames. */
function frameTimes({ timeline }, wheel) {
  return timeline.evaluate(
    async (canvas, [frames, init]) => {
      const gaps = [];
      for (let last = await new Promise(requestAnimationFrame); gaps.length < frames;) {
        const sign = gaps.length % 50 < 25 ? 1 : -1;
        canvas.dispatchEvent(new WheelEvent('wheel', { ...init, deltaY: sign * init.deltaY }));
        const now = await new Promise(requestAnimationFrame);
        gaps.push(now - last);
        last = now;
      }
      return gaps;
    },
    [FRAMES, wheel],
  );
}

const sights = [];
for (let run = 0; run < RUNS; run++) {
  sights.push(await visiting('', ({ page }) => page.evaluate(() => performance.now())));
}
const names = await visiting('', async (user) => {
  await user.page.locator('.xterm').waitFor();
  return new Set(user.requests.map((url) => url.replace(/.*\//, '') || 'index.html'));
});
const bytes = [...names].reduce(
  (sum, name) => sum + gzipSync(readFileSync(`dist/web/${name}`)).length,
  0,
);
console.log(`First timeline after ${median(sights).toFixed(0)} ms; ${bytes} bytes with gzip`);

await visiting(linkTo('bench/programs/sieve.cal'), async (user) => {
  for (const [name, wheel] of [
    ['Scrolling', { deltaY: 100 }],
    ['Zooming out to all 100,000 and back', { deltaY: 50, ctrlKey: true }],
  ]) {
    const gaps = await frameTimes(user, wheel);
    console.log(
      `${name}: median frame ${median(gaps).toFixed(1)} ms, worst ${Math.max(...gaps).toFixed(1)}`,
    );
  }
});

printRow(['Program', 'Node (s)', 'Chromium (s)', 'Ratio']);
for (const name of ['sieve', 'recur', 'saxpy', 'matmul', 'fib']) {
  const path = `bench/programs/${name}.cal`;
  const [node, page] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    node.push(secondsInNode(path));
    page.push(await visiting('', (user) => secondsInPage(user, path)));
  }
  const times = [median(node), median(page), median(page) / median(node)];
  printRow([`\`${name}\``, ...times.map((time) => time.toFixed(2))]);
}
await browser.close();
