/**
 * The maintenance control unit's side of channels 2 and 3: the operator's console, the card reader
 * and the printer. Its control lines are `Machine`'s deadStart, deadDump and signalFromMcu.
 */
import { octalWord, type Word } from '../../../base/arithmetic/word.js';
import { wordsOfText } from '../../../base/formats/words.js';
import { type Deck, LONGEST_COMMAND, type Reply, request } from './protocol.js';
import { Station } from './station.js';

export const MCU_CHANNEL = 2;

export interface McuHost {
  /** A line for the operator. */
  display: (line: string) => void;
  /** A line that a job has printed. */
  print: (line: string, job: string) => void;
}

export class MaintenanceControlUnit extends Station {
  readonly name = 'the maintenance control unit';

  private readonly host: McuHost;

  constructor(host: McuHost) {
    super();
    this.host = host;
  }

  /** A line from the console's keyboard. */
  type(line: string): void {
    const ascii = line
      .trim()
      .replace(/\s+/g, ' ')
      .replace(/[^ -~]/g, '?');
    const rest = wordsOfText(`${ascii.slice(0, LONGEST_COMMAND)}\0`);
    this.queueMessage(request('command', { rest }));
  }

  /** No more will be typed. A restored monitor that knows so is spared a second interrupt. */
  endInput(): void {
    if (!this.state.inputHasEnded) {
      this.state.inputHasEnded = true;
      this.queueMessage(request('end of input'));
    }
  }

  /** Puts a deck in the card reader: to be run, or to be kept on the disk. */
  readCards(deck: Deck, purpose: 'run' | 'store' = 'run'): void {
    this.queueDeck(deck, purpose);
  }

  protected hear({ kind, name, text }: Reply, words: Word[]): void {
    const { host } = this;
    switch (kind) {
      case 'console':
        return host.display(text);
      case 'log':
        return host.display(`${name}: ${text}`);
      case 'refuse':
        return host.display(`Deck ${name} refused: ${text}`);
      case 'print':
        return host.print(text, name);
      case undefined:
        // A user's own program may send anything, and would rather see it than not.
        return words.forEach((word) => host.display(octalWord(word)));
      default:
        return undefined;
    }
  }
}
