/**
 * The front end's TCP port. A client sends a CAL source or a COS executable and closes its sending
 * half. It gets the job's output, a last line that says how the job ended, and the end of the
 * stream. The machine never waits for a client: one that misbehaves is told why, and cut off.
 */
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { formatDiagnostic } from '../../base/source/diagnostics.js';
import { decodeText } from '../../base/source/text.js';
import type { Client, FrontEnd } from '../../hardware/io/station/front-end.js';
import { deckOf } from '../../system/installation/images.js';
import { build } from '../../toolchain/driver/build.js';
import { UsageError } from '../exit.js';
import { reasonOf } from '../files/files.js';
import { inputOf } from '../files/inputs.js';
import type { Address } from '../options.js';
import { watchForDeparture } from './departure.js';

const MOST_CLIENTS = 64;
const MOST_JOB_BYTES = 1 << 20;
const MOST_UNREAD_BYTES = 1 << 20;
/** The host assembles between stretches of the machine's running, so it must not take long. */
const MOST_GENERATED_LINES = 50_000;
const MOST_DIAGNOSTICS = 100;
/** For sending the job, and again for reading the end of the answer. */
const PATIENCE_MILLISECONDS = 30_000;
const CLOSING_MILLISECONDS = 1000;

export class FrontEndServer {
  private readonly frontEnd: FrontEnd;
  private readonly server: Server;
  private readonly sockets = new Set<Socket>();

  constructor(frontEnd: FrontEnd) {
    this.frontEnd = frontEnd;
    this.server = createServer({ allowHalfOpen: true }, (socket) => this.welcome(socket));
    // Those beyond the most are only told so. Beyond this many, even that would take too much.
    this.server.maxConnections = 8 * MOST_CLIENTS;
  }

  /** Returns the port, which the host chooses if 0 is asked for. */
  async listen(address: Address): Promise<number> {
    try {
      await once(this.server.listen(address), 'listening');
    } catch (error) {
      const reason = reasonOf(error as NodeJS.ErrnoException);
      throw new UsageError(`cannot listen on port ${address.port} of ${address.host}: ${reason}`);
    }
    this.server.on('error', () => undefined);
    return (this.server.address() as AddressInfo).port;
  }

  close(): void {
    this.server.close();
    for (const socket of this.sockets) {
      finish(socket, 'Job abandoned: the system has stopped');
      cutOffAfter(socket, CLOSING_MILLISECONDS);
    }
  }

  private welcome(socket: Socket): void {
    socket.on('error', () => undefined);
    if (this.sockets.size >= MOST_CLIENTS) {
      turnAway(socket, `the front end already has ${MOST_CLIENTS} clients; try again later`);
      return;
    }
    const chunks: Buffer[] = [];
    const late = `it was not all sent within ${PATIENCE_MILLISECONDS / 1000} seconds, with the sending half closed`;
    const deadline = setTimeout(() => turnAway(socket, late), PATIENCE_MILLISECONDS).unref();
    const client = clientOn(socket, () => this.frontEnd.cancel(client));
    this.sockets.add(socket);

    socket.on('data', (chunk: Buffer) => {
      if (socket.bytesRead <= MOST_JOB_BYTES) {
        chunks.push(chunk);
      } else if (socket.writable) {
        turnAway(socket, `it has more than ${MOST_JOB_BYTES} bytes`);
      }
    });
    socket.on('end', () => {
      clearTimeout(deadline);
      if (socket.writable) {
        watchForDeparture(socket);
        this.take(Buffer.concat(chunks.splice(0)), client);
      }
    });
    socket.on('close', () => {
      this.sockets.delete(socket);
      this.frontEnd.cancel(client);
    });
  }

  private take(bytes: Uint8Array, client: Client): void {
    try {
      const options = { mostGeneratedLines: MOST_GENERATED_LINES };
      const { program, diagnostics } = build([inputOf('job', bytes)], options);
      diagnostics
        .slice(0, MOST_DIAGNOSTICS)
        .forEach((problem) => client.line(formatDiagnostic(problem)));
      if (program === undefined) {
        client.end('Job refused: its source has errors');
      } else {
        const name = /^[ \t]+IDENT[ \t]+(\S+)/im.exec(decodeText(bytes))?.[1] ?? 'REMOTE';
        this.frontEnd.submit(deckOf(name, program), client);
      }
    } catch (error) {
      client.end(`Job refused: ${(error as Error).message}`);
    }
  }
}

function clientOn(socket: Socket, dropJob: () => void): Client {
  const end = (text: string): void => {
    finish(socket, text);
    cutOffAfter(socket, PATIENCE_MILLISECONDS);
  };
  return {
    line(text) {
      if (socket.writable && socket.writableLength > MOST_UNREAD_BYTES) {
        end(`Job dropped: more than ${MOST_UNREAD_BYTES} bytes of its output were left unread`);
        dropJob();
      } else if (socket.writable) {
        socket.write(`${text}\n`);
      }
    },
    end,
  };
}

/** What the client still sends is read and ignored: to close on it would reset the connection, and lose the reason. */
function turnAway(socket: Socket, reason: string): void {
  finish(socket.resume(), `Job refused: ${reason}`);
  cutOffAfter(socket, CLOSING_MILLISECONDS);
}

function finish(socket: Socket, lastLine: string): void {
  if (socket.writable) {
    socket.end(`${lastLine}\n`);
  }
}

function cutOffAfter(socket: Socket, milliseconds: number): NodeJS.Timeout {
  return setTimeout(() => socket.destroy(), milliseconds).unref();
}
