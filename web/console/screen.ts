/** What the console shows. xterm.js is loaded after the rest of the page, so text may have to wait for it. */
import type { Terminal } from '@xterm/xterm';

const FIRST_CONTROL_PICTURE = 0x2400;
const [REMARK, PLAIN, RESET] = ['\x1b[31m', '\x1b[0m', '\x1bc'];

/** A program's escape sequences are shown, and not obeyed. */
export function inert(line: string): string {
  return line.replace(/(?!\t)\p{Cc}/gu, (control) => {
    const code = control.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(FIRST_CONTROL_PICTURE + code) : '\uFFFD';
  });
}

class Screen {
  private terminal: Terminal | undefined;
  private early = '';

  attach(terminal: Terminal): void {
    this.terminal = terminal;
    terminal.write(this.early);
  }

  clear(): void {
    this.early = '';
    void this.write(RESET);
  }

  /** Settles when the terminal has taken them in, which is what holds back a flood. */
  print(lines: readonly string[]): Promise<void> {
    return this.write(lines.map((line) => `${inert(line)}\r\n`).join(''));
  }

  /** Our own messages, each of which may have several lines. */
  remark(messages: readonly string[]): Promise<void> {
    const lines = messages.flatMap((message) => message.split('\n'));
    return this.write(lines.map((line) => `${REMARK}${inert(line)}${PLAIN}\r\n`).join(''));
  }

  write(text: string): Promise<void> {
    const { terminal } = this;
    if (terminal !== undefined && text !== '') {
      return new Promise((resolve) => terminal.write(text, resolve));
    }
    this.early = (this.early + text).slice(-100_000);
    return Promise.resolve();
  }
}

export const screen = new Screen();
