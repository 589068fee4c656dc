/** Keeps a running machine in touch with the page: it passes on news, and hears the keyboard and Stop. */
import type { FileChange } from '../storage/folder.js';
import type { TargetHooks } from './targets.js';
import { Teletype } from './teletype.js';

const TURN_MILLISECONDS = 30;
/** Each piece of news costs the page a repaint, which on a small computer slows the machine. */
const NEWS_MILLISECONDS = 120;

export interface News {
  lines: string[];
  files: FileChange[];
  clock: number;
  awaitsInput: boolean;
}

/** What the workbench needs of the place where it runs. */
export interface WorkbenchHost {
  milliseconds: () => number;
  /** Lets messages from the page in. */
  takeTurn: () => Promise<void>;
  /** Settles when the page has taken it in. */
  tell: (news: News) => Promise<void>;
}

export class PageConnection {
  teletype = new Teletype();

  private readonly host: WorkbenchHost;
  private readonly files = new Map<string, FileChange>();
  private clock = 0;
  private isStopped = false;
  private isShielded = false;
  private isTelling = false;
  private nextTurnAt = 0;
  private nextNewsAt = 0;
  private idleMilliseconds = 0;

  constructor(host: WorkbenchHost) {
    this.host = host;
  }

  get mayInterrupt(): boolean {
    return !this.isShielded;
  }

  get isStopWanted(): boolean {
    return this.isStopped && this.mayInterrupt;
  }

  get hasLine(): boolean {
    return this.teletype.typed.length > 0;
  }

  /** A clock that stands still while the machine waits for its user. */
  busySeconds(): number {
    return (this.host.milliseconds() - this.idleMilliseconds) / 1000;
  }

  hooks(isReplaying: () => boolean): TargetHooks {
    return {
      isReplaying,
      print: (line) => this.teletype.print(line),
      onFile: (change) => this.files.set(change.name, change),
      read: () => this.read(),
    };
  }

  /** Does something that Stop may cut short, and then gives the page the last of the news. */
  async perform<Result>(work: () => Promise<Result>): Promise<Result> {
    this.isStopped = false;
    try {
      return await work();
    } finally {
      await this.tell();
    }
  }

  /** For putting the machine back in order, which must not be left half done. */
  async uninterrupted<Result>(work: () => Promise<Result>): Promise<Result> {
    this.isShielded = true;
    try {
      return await work();
    } finally {
      this.isShielded = false;
    }
  }

  stop(): void {
    this.isStopped = true;
    this.teletype.endWait();
  }

  /** Call it often. While the page is still busy with the last news, the next piles up here. */
  async attend(clock = this.clock): Promise<void> {
    this.clock = clock;
    if (this.host.milliseconds() >= this.nextTurnAt) {
      if (!this.isTelling && this.host.milliseconds() >= this.nextNewsAt) {
        void this.tell();
      }
      await this.host.takeTurn();
      this.nextTurnAt = this.host.milliseconds() + TURN_MILLISECONDS;
    }
  }

  /** A line; undefined at the end of the input; false after Stop. */
  async read(): Promise<string | undefined | false> {
    if (!this.hasLine && !this.isStopped) {
      const start = this.host.milliseconds();
      await Promise.all([this.teletype.wait(), this.tell()]);
      this.idleMilliseconds += this.host.milliseconds() - start;
      void this.tell();
    }
    return this.hasLine ? this.teletype.typed.shift() : false;
  }

  private async tell(): Promise<void> {
    const { teletype, clock } = this;
    const files = [...this.files.values()];
    this.files.clear();
    this.isTelling = true;
    this.nextNewsAt = this.host.milliseconds() + NEWS_MILLISECONDS;
    await this.host.tell({
      lines: teletype.takeLines(),
      files,
      clock,
      awaitsInput: teletype.isWaiting,
    });
    this.isTelling = false;
  }
}
