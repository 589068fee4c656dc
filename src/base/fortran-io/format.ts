/**
 * Parses a format specification (ANSI X3.9-1978, 13.2) into a flat list of steps. Commas are
 * optional throughout, as they were to many old compilers.
 */
import { quoted } from '../source/characters.js';

const DATA_LETTERS = ['I', 'F', 'E', 'D', 'G', 'L', 'A', 'O', 'Z', 'R'] as const;
type DataLetter = (typeof DATA_LETTERS)[number];

/** The letters w, d and e are the standard's. For I, O and Z, d stands for its m. */
export interface Descriptor {
  letter: DataLetter;
  /** Zero asks for as many columns as the value needs. */
  w: number;
  d?: number;
  e?: number;
}

/** `at` is the index of the step in the format's text. */
export type DataStep = { kind: 'data'; repeat: number; at: number } & Descriptor;

export type Step =
  | DataStep
  | { kind: '('; repeat: number }
  /** `first` is the first step within the group. */
  | { kind: ')'; first: number }
  | { kind: 'text'; text: string }
  | { kind: 'T' | 'move' | 'P'; by: number }
  | { kind: '/' | ':' | '$' | 'SP' | 'SS' | 'BN' | 'BZ' | 'end' };

export interface Format {
  text: string;
  /** The last is 'end'. */
  steps: readonly Step[];
  /** Where control goes back to when items are left. Undefined if no step from there would take one. */
  reversion: number | undefined;
}

/** The largest w, d, e or k where a number is converted. It is enough for every digit of any value. */
const MOST_DIGITS = 9999;
const LARGEST_COUNT = 999_999_999;

export function formatFault(text: string, at: number, cause: string): string {
  return `${cause}, at character ${at + 1} of the format ${quoted(text.trimEnd())}`;
}

export class BadFormat extends Error {
  /** The index in the format's text of the descriptor that is wrong. */
  readonly at: number;

  constructor(cause: string, at: number) {
    super(cause);
    this.at = at;
  }
}

/** Throws a BadFormat. */
export function parseFormat(text: string): Format {
  return new FormatParser(text).parse();
}

class FormatParser {
  private readonly text: string;
  private readonly steps: Step[] = [];
  /** For each group that is open, the index of its '(' step. */
  private readonly groups: number[] = [];
  private reversion = 0;
  private position = 0;
  /** Where the present descriptor starts. */
  private start = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** Whatever follows the last parenthesis is ignored. */
  parse(): Format {
    const { steps } = this;
    if (!this.accept('(')) {
      this.start = this.position;
      this.fail('a format must begin with (');
    }
    while (steps.at(-1)?.kind !== 'end') {
      if (!this.accept(',')) {
        this.start = this.position;
        this.descriptor();
      }
    }
    const takesItems = steps.findLastIndex(({ kind }) => kind === 'data') >= this.reversion;
    return {
      text: this.text.slice(0, this.position),
      steps,
      reversion: takesItems ? this.reversion : undefined,
    };
  }

  private descriptor(): void {
    const { steps } = this;
    const sign = this.accept('-') ? -1 : Number(this.accept('+'));
    const count = this.number();
    const letter = this.peek();
    this.position++;

    if (letter === 'P') {
      const k = count ?? this.fail('P needs a scale factor before it');
      steps.push({ kind: 'P', by: (sign || 1) * this.limited(k) });
      return;
    }
    if (sign !== 0) {
      this.fail('only a scale factor may have a sign');
    }
    if (count === 0 && letter !== 'X') {
      this.fail('a count cannot be zero');
    }
    const dataLetter = DATA_LETTERS.find((other) => other === letter);
    if (dataLetter !== undefined) {
      steps.push({ kind: 'data', repeat: count ?? 1, at: this.start, ...this.sizes(dataLetter) });
    } else if (letter === '(') {
      this.groups.push(steps.length);
      steps.push({ kind: '(', repeat: count ?? 1 });
    } else if (letter === '/') {
      const first = steps.length + 1;
      steps.push({ kind: '(', repeat: count ?? 1 }, { kind: '/' }, { kind: ')', first });
    } else if (letter === 'X') {
      steps.push({ kind: 'move', by: count ?? 1 });
    } else if (letter === 'H') {
      steps.push({ kind: 'text', text: this.hollerith(count) });
    } else {
      steps.push(this.uncounted(letter));
      if (count !== undefined) {
        this.fail(`${letter} cannot have a count before it`);
      }
    }
  }

  private uncounted(letter: string): Step {
    switch (letter) {
      case ')':
        return this.closeGroup();
      case ':':
      case '$':
        return { kind: letter };
      case "'":
      case '"':
        return { kind: 'text', text: this.string(letter) };
      case 'T':
        return this.tab();
      case 'S':
        if (this.accept('P')) {
          return { kind: 'SP' };
        }
        this.accept('S');
        return { kind: 'SS' };
      case 'B':
        if (this.accept('N')) {
          return { kind: 'BN' };
        }
        return this.accept('Z') ? { kind: 'BZ' } : this.fail('B must be BN or BZ');
      case '':
        return this.fail('a ) is missing');
      default:
        return this.fail(`${quoted(letter)} is not an edit descriptor`);
    }
  }

  private closeGroup(): Step {
    const opening = this.groups.pop();
    if (opening === undefined) {
      return { kind: 'end' };
    }
    // The last group to close is an outermost one.
    this.reversion = opening;
    return { kind: ')', first: opening + 1 };
  }

  private tab(): Step {
    const direction = this.accept('L') ? -1 : Number(this.accept('R'));
    const columns = this.number() ?? this.fail('T, TL and TR need a number after them');
    if (direction !== 0) {
      return { kind: 'move', by: direction * columns };
    }
    return columns > 0 ? { kind: 'T', by: columns } : this.fail('the first column is T1');
  }

  private sizes(letter: DataLetter): Descriptor {
    const width = this.number();
    if (letter === 'A' || letter === 'R') {
      return width === 0
        ? this.fail(`${letter} cannot have a width of 0`)
        : { letter, w: width ?? 0 };
    }
    const w = this.limited(width ?? this.fail(`${letter} needs a width`));
    if (w === 0 && !'IFOZ'.includes(letter)) {
      this.fail(`${letter} cannot have a width of 0`);
    }
    if (letter === 'L' || !this.accept('.')) {
      return 'FEDG'.includes(letter)
        ? this.fail(`${letter} needs a number of decimals, as in ${letter}12.4`)
        : { letter, w };
    }
    const d = this.limited(this.number() ?? this.fail('a number must follow the point'));
    return { letter, w, d, e: 'EDG'.includes(letter) ? this.exponentWidth() : undefined };
  }

  private exponentWidth(): number | undefined {
    const { position } = this;
    const e = this.accept('E') ? this.number() : undefined;
    // In E9.2E9.2 a comma has been left out.
    if (e === undefined || this.peek() === '.') {
      this.position = position;
      return undefined;
    }
    return e > 0 ? this.limited(e) : this.fail('an exponent needs at least one digit');
  }

  private hollerith(count: number | undefined): string {
    const length = count ?? this.fail('H needs a count before it');
    if (this.position + length > this.text.length) {
      this.fail(`the format ends within the text of ${length}H`);
    }
    this.position += length;
    return this.text.slice(this.position - length, this.position);
  }

  private string(quote: string): string {
    const pieces: string[] = [];
    for (;;) {
      const end = this.text.indexOf(quote, this.position);
      if (end < 0) {
        this.fail('the string has no closing quote');
      }
      pieces.push(this.text.slice(this.position, end));
      this.position = end + 1;
      if (this.text[this.position] !== quote) {
        return pieces.join(quote);
      }
      this.position++;
    }
  }

  private number(): number | undefined {
    let value: number | undefined;
    while (/\d/.test(this.peek())) {
      value = 10 * (value ?? 0) + Number(this.text[this.position++]);
    }
    return value === undefined ? undefined : this.limited(value, LARGEST_COUNT);
  }

  private limited(value: number, most = MOST_DIGITS): number {
    return value <= most ? value : this.fail(`the number may be at most ${most}`);
  }

  /** The next character that counts, in capitals. Zeros fill the words of some Hollerith text. */
  private peek(): string {
    while (this.position < this.text.length && ' \t\0'.includes(this.text[this.position])) {
      this.position++;
    }
    const character = this.text.charAt(this.position);
    return character <= 'z' ? character.toUpperCase() : character;
  }

  private accept(character: string): boolean {
    const isNext = this.peek() === character;
    this.position += Number(isNext);
    return isNext;
  }

  private fail(cause: string): never {
    throw new BadFormat(cause, this.start);
  }
}
