/** `cray1 ui`: serves the page's files on loopback. The machine itself runs in the browser. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { UsageError } from '../exit.js';
import { reasonOf } from '../files/files.js';
import type { Terminal } from '../host/terminal.js';

const HOST = '127.0.0.1';
/** A browser keeps saved work by port, so the page should come from the same one every time. */
const USUAL_PORT = 1976;

const TYPES: Readonly<Record<string, string | undefined>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

export interface UiFlags {
  port?: number;
  open: boolean;
}

/** By the path of their address. A request only ever picks one of these, and never names a file. */
type Pages = ReadonlyMap<string, { type: string; bytes: Buffer }>;

/** Serves until Ctrl-C. */
export async function ui({ port = USUAL_PORT, open }: UiFlags, terminal: Terminal): Promise<void> {
  const pages = readPages(join(__dirname, 'web'));
  const server = createServer((request, response) => answer(request, response, pages));
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    const reason = reasonOf(error as NodeJS.ErrnoException);
    const advice = 'give another with --port, or 0 for any that is free';
    throw new UsageError(`cannot listen on port ${port}: ${reason}; ${advice}`);
  }

  const interrupted = once(process, 'SIGINT');
  const address = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
  terminal.print(address);
  terminal.message('The workbench is at that address. Ctrl-C stops serving it.');
  if (open) {
    openInBrowser(address);
  }
  await interrupted;
  server.close();
  server.closeAllConnections();
}

function readPages(folder: string): Pages {
  if (!existsSync(folder)) {
    throw new UsageError('the page has not been built; npm run build makes it');
  }
  return new Map(
    readdirSync(folder).map((name) => [
      name === 'index.html' ? '/' : `/${name}`,
      {
        type: TYPES[extname(name)] ?? 'text/plain; charset=utf-8',
        bytes: readFileSync(join(folder, name)),
      },
    ]),
  );
}

function answer(request: IncomingMessage, response: ServerResponse, pages: Pages): void {
  const path = (request.url ?? '').replace(/\?.*/s, '');
  const page = pages.get(path === '/index.html' ? '/' : path);
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    response.writeHead(405, { Allow: 'GET, HEAD' }).end();
  } else if (page === undefined) {
    response.writeHead(404).end('There is no such page.\n');
  } else {
    const takesGzip = /\bgzip\b/.test(request.headers['accept-encoding'] ?? '');
    response.writeHead(200, {
      'Content-Type': page.type,
      'Cache-Control': 'no-cache',
      Vary: 'Accept-Encoding',
      ...(takesGzip && { 'Content-Encoding': 'gzip' }),
    });
    response.end(takesGzip ? gzipSync(page.bytes) : page.bytes);
  }
}

/** If there is no browser, the address has been printed, and that will do. */
function openInBrowser(address: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
  spawn(openers[process.platform] ?? 'xdg-open', [address], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
