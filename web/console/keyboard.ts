/** The line being typed at the console. The machine gets it only when it is whole. */
import { machine, stop } from '../running.js';
import { hasEnded, loaded } from '../state.js';
import { inert, screen } from './screen.js';

const KEYS = { enter: '\r', rubOut: '\x7f', interrupt: '\x03', end: '\x04', kill: '\x15' };
const ESCAPE = '\x1b';

let line: string[] = [];

export function forgetLine(): void {
  line = [];
}

/** With no line, it ends the input. */
export function send(text?: string): void {
  machine.ask((bench) => bench.type(text)).catch(() => undefined);
}

function rubOut(count: number): void {
  const removed = line.splice(Math.max(0, line.length - count));
  void screen.write('\b \b'.repeat(removed.length));
}

/** A key, or all of a paste. Arrows and the like come as escape sequences, and do nothing. */
export function onTyping(data: string): void {
  if (!loaded.value?.isReady || hasEnded.value || data.startsWith(ESCAPE)) {
    return;
  }
  for (const key of data) {
    if (key === KEYS.enter) {
      void screen.write('\r\n');
      send(line.splice(0).join(''));
    } else if (key === KEYS.rubOut || key === KEYS.kill) {
      rubOut(key === KEYS.kill ? line.length : 1);
    } else if (key === KEYS.interrupt) {
      stop();
    } else if (key === KEYS.end && line.length === 0) {
      send();
    } else if (inert(key) === key) {
      line.push(key);
      void screen.write(key === '\t' ? ' ' : key);
    }
  }
}
