/** Source text as people really save it: any common encoding, any line ends. */

export interface SourceFile {
  /** As it should appear in messages. */
  name: string;
  text: string;
}

/** In characters. That is some 30 for each word of the largest memory. */
export const LONGEST_SOURCE = 32_000_000;

const BYTE_ORDER_MARK = /^\uFEFF+/;
const UTF8_MARK = '\xef\xbb\xbf';
/** MS-DOS ended a text file with Ctrl-Z. */
const END_OF_FILE_MARK = '\x1a';

/** Reads UTF-8, or UTF-16 with or without a byte-order mark, or failing those Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16 !== undefined) {
    return new TextDecoder(utf16).decode(bytes);
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    // Unless it streams, Node 20 takes Windows-1252 for Latin-1, and loses the curly quotes.
    const decoder = new TextDecoder(hasUtf8Mark ? 'utf-8' : 'windows-1252');
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  }
}

/** Without a mark, UTF-16 shows in the zero half of every ASCII character. */
export function utf16Encoding([first, second, third, fourth]: Uint8Array): string | undefined {
  const looksAscii = (a: number, zeroA: number, b: number, zeroB: number): boolean =>
    a > 0 && b > 0 && zeroA === 0 && zeroB === 0;

  if ((first === 0xff && second === 0xfe) || looksAscii(first, second, third, fourth)) {
    return 'utf-16le';
  }
  if ((first === 0xfe && second === 0xff) || looksAscii(second, first, fourth, third)) {
    return 'utf-16be';
  }
  return undefined;
}

export function withoutByteOrderMark(line: string): string {
  return line.replace(BYTE_ORDER_MARK, '');
}

/**
 * Removes byte-order marks and Ctrl-Zs from the start of a line of bytes. Files that were joined end
 * to end leave them there.
 */
export function withoutMarks(characters: string): string {
  let start = 0;
  for (;;) {
    if (characters.startsWith(UTF8_MARK, start)) {
      start += UTF8_MARK.length;
    } else if (characters.startsWith(END_OF_FILE_MARK, start)) {
      start++;
    } else {
      return characters.slice(start);
    }
  }
}

/**
 * Removes the marks that end a data file. A Ctrl-Z ends the text only if nothing follows it, or if it
 * is alone on the last line.
 */
export function withoutEndMarks(text: string): string {
  const lineEnd = /\r?\n$/.exec(text.slice(-2))?.[0] ?? '';
  const last = text.length - lineEnd.length;
  let end = last;
  while (text[end - 1] === END_OF_FILE_MARK) {
    end--;
  }
  const isAlone = end === 0 || '\r\n'.includes(text[end - 1]);
  return end < last && (lineEnd === '' || isAlone) ? text.slice(0, end) : text;
}

export function splitLines(text: string): string[] {
  const [content] = text.split(END_OF_FILE_MARK, 1);
  const lines = content.split(content.includes('\r') ? /\r*\n|\r/ : '\n');
  // Files that were joined end to end can have a mark at the start of any line.
  const unmarked = content.includes('\uFEFF') ? lines.map(withoutByteOrderMark) : lines;
  if (unmarked.at(-1) === '') {
    unmarked.pop();
  }
  return unmarked;
}

const LOOK_ALIKES: readonly [RegExp, string][] = [
  [/[\u2018\u2019\u201c\u201d]/, 'a curly quote'],
  [/[\u00a0\u202f]/, 'a no-break space'],
  [/[\u2010-\u2015\u2212]/, 'a typographic dash'],
];

/** Names a character for a message, even one that is invisible or passes for another. */
export function describeCharacter(character: string): string {
  if (/^[!-~]$/.test(character)) {
    return `'${character}'`;
  }
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  const lookAlike = LOOK_ALIKES.find(([pattern]) => pattern.test(character));
  return lookAlike ? `${lookAlike[1]} (${code})` : `the character ${code}`;
}

/** Words to follow a complaint about a text that looks right, but was pasted from a typeset page. */
export function lookAlikeNote(text: string): string {
  const found = [...text].find((each) => LOOK_ALIKES.some(([pattern]) => pattern.test(each)));
  return found === undefined ? '' : `; the text has ${describeCharacter(found)}`;
}

export function isFortran(fileName: string): boolean {
  return /\.(f|for|f77|ftn)$/i.test(fileName);
}
