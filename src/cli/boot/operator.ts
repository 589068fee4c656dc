/** The operator's keyboard: standard input, from a terminal or a pipe, a line at a time. */
import { once } from 'node:events';
import { createInterface, type Interface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { plainText } from '../host/terminal.js';
import { type McuContext, obeyMcuCommand } from './mcu-commands.js';

/** How long a pipe has to deliver its first lines, so that a script runs alike every time. */
const SCRIPT_MILLISECONDS = 100;
/** Past this many unread lines, the input is left to wait. */
const MOST_QUEUED_LINES = 1000;

export class Operator {
  private readonly context: McuContext;
  private readonly input: Interface;
  private readonly lines: string[] = [];
  private endIsDue = false;
  private resumeAt = 0;

  constructor(context: McuContext) {
    const { terminal, system } = context;
    const isTerminal = process.stdin.isTTY && process.stdout.isTTY;
    this.context = context;
    this.input = createInterface({
      input: process.stdin,
      output: isTerminal ? process.stdout : undefined,
    });

    this.input.on('line', (line) => {
      const text = plainText(line);
      if (text !== '' && this.lines.push(text) > MOST_QUEUED_LINES) {
        process.stdin.pause();
      }
      terminal.redrawPrompt?.();
    });
    this.input.on('error', () => this.input.close());
    this.input.on('SIGINT', () => process.emit('SIGINT'));
    this.input.on('close', () => {
      terminal.endPrompt();
      // A system that serves a front end goes on without an operator.
      this.endIsDue = system.frontEnd === undefined;
    });
    if (isTerminal) {
      terminal.redrawPrompt = () => this.input.prompt(true);
    }
  }

  async awaitScript(): Promise<void> {
    if (!process.stdin.isTTY) {
      const ended = once(this.input, 'close').catch(() => undefined);
      await Promise.race([ended, sleep(SCRIPT_MILLISECONDS, undefined, { ref: false })]);
    }
  }

  get hasWork(): boolean {
    return this.lines.length > 0;
  }

  /** Passes on what has been typed. A `!` line waits until the MCU has sent all that came before. */
  attend(clock: number): void {
    const { mcu } = this.context.system;
    const canType = mcu.queuedMessages < MOST_QUEUED_LINES;
    while (this.lines.length > 0 && clock >= this.resumeAt && canType) {
      const [line] = this.lines;
      if (!line.startsWith('!')) {
        mcu.type(line);
      } else if (mcu.hasSentAll) {
        this.resumeAt = clock + obeyMcuCommand(line, this.context);
      } else {
        return;
      }
      this.lines.shift();
    }

    if (this.lines.length === 0 && clock >= this.resumeAt) {
      process.stdin.resume();
      if (this.endIsDue) {
        this.endIsDue = false;
        mcu.endInput();
      }
    }
  }

  close(): void {
    this.input.close();
    process.stdin.destroy();
  }
}
