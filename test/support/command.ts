import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

export const COMMAND = resolve('dist/cli.cjs');
// Where this is set, Node spends longer reading certificates than most commands take. None uses TLS.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** The built command, in a scratch folder that lasts for the test file. */
export function commandInFolder() {
  const cwd = mkdtempSync(join(tmpdir(), 'cray1-'));
  const children = [];
  afterAll(() => {
    children.forEach((child) => child.kill('SIGKILL'));
    rmSync(cwd, { recursive: true });
  });

  const path = (name) => join(cwd, name);
  const piped = (input, ...args) =>
    spawnSync(process.execPath, [COMMAND, ...args], {
      cwd,
      env,
      input,
      encoding: 'utf8',
      timeout: 100_000,
      maxBuffer: 1 << 26,
    });

  function file(name, content) {
    writeFileSync(path(name), content);
    return name;
  }

  /** Leaves the command running. `shows` waits for its output to match a pattern. */
  function start(...args) {
    const child = spawn(process.execPath, [COMMAND, ...args], { cwd, env });
    const text = { stdout: '', stderr: '' };
    children.push(child);
    child.stdout.on('data', (data) => (text.stdout += data));
    child.stderr.on('data', (data) => (text.stderr += data));
    const ended = once(child, 'close').then(([status]) => ({ status, ...text }));

    async function shows(pattern, stream = 'stdout') {
      while (!pattern.test(text[stream])) {
        const early = await Promise.race([once(child[stream], 'data').then(() => {}), ended]);
        if (early !== undefined && !pattern.test(text[stream])) {
          throw new Error(`It ended without showing ${pattern}: ${JSON.stringify(early)}`);
        }
      }
      return pattern.exec(text[stream]);
    }
    return { child, ended, shows };
  }

  return {
    path,
    file,
    read: (name) => readFileSync(path(name), 'utf8'),
    cray1: (...args) => piped('', ...args),
    piped,
    start,
  };
}
