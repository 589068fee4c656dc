import { get } from 'node:http';
import { expect, test } from 'vitest';
import { commandInFolder } from '../support/command.js';

const { cray1, start } = commandInFolder();

/** Unlike fetch, this sends the path as it is written. */
function statusOf(port, path) {
  return new Promise((resolve) =>
    get({ host: '127.0.0.1', port, path }, (response) => resolve(response.resume().statusCode)),
  );
}

test('it serves the page on loopback, and nothing else, until Ctrl-C', async () => {
  const server = start('ui', '--port', '0', '--no-open');
  const [address, port] = await server.shows(/http:\/\/127\.0\.0\.1:(\d+)\//);
  const [, script] = /src="(.*?\.js)"/.exec(await (await fetch(address)).text());
  const { headers } = await fetch(new URL(script, address));
  expect(headers.get('content-type')).toMatch(/^text\/javascript/);
  expect(headers.get('content-encoding')).toBe('gzip');

  for (const path of ['/../cli.js', '/%2e%2e/cli.js', '/../../package.json', '//', '/%']) {
    expect([path, await statusOf(port, path)]).toEqual([path, 404]);
  }
  expect((await fetch(address, { method: 'POST' })).status).toBe(405);

  const second = cray1('ui', '--port', port, '--no-open');
  expect(second.stderr).toContain(`cannot listen on port ${port}: address already in use`);
  expect(second.status).toBe(2);

  server.child.kill('SIGINT');
  expect((await server.ended).status).toBe(0);
});

test('a bad port is bad usage', () => {
  expect(cray1('ui', '--port', '70000')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('from 0 to 65535'),
  });
});
