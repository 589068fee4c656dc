/**
 * Notices that a client has gone while its job prints nothing. It has already closed its sending half,
 * so to TCP one that waits and one that has gone look alike, and a byte to test it would spoil the answer.
 */
import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';

const POLL_MILLISECONDS = 500;
/** Linux's tables of sockets. */
const SOCKET_TABLES = ['/proc/net/tcp', '/proc/net/tcp6'];
const COLUMN = { local: 1, remote: 2, inode: 9 };

/** Closes the socket once its client is known to have gone. */
export function watchForDeparture(socket: Socket): void {
  // The client's host answers these probes with a reset when it has forgotten the connection, in a minute or so.
  socket.setKeepAlive(true, POLL_MILLISECONDS * 2);
  const timer = setInterval(() => {
    if (isOrphan(socket)) {
      socket.destroy();
    } else if (socket.writable) {
      // Only a write brings a reset to light.
      socket.write('');
    }
  }, POLL_MILLISECONDS).unref();
  socket.once('close', () => clearInterval(timer));
}

/** Whether the client's end is on this host, and no process holds it. */
function isOrphan({ localAddress, localPort = 0, remoteAddress, remotePort = 0 }: Socket): boolean {
  const hasPort = (address: string | undefined, port: number): boolean =>
    parseInt(address?.split(':')[1] ?? '', 16) === port;
  const rows = localAddress === remoteAddress ? SOCKET_TABLES.flatMap(rowsOf) : [];
  const client = rows.find(
    (row) => hasPort(row[COLUMN.local], remotePort) && hasPort(row[COLUMN.remote], localPort),
  );
  return client?.[COLUMN.inode] === '0';
}

function rowsOf(table: string): string[][] {
  try {
    return readFileSync(table, 'latin1')
      .split('\n')
      .map((line) => line.trim().split(/\s+/));
  } catch {
    return [];
  }
}
