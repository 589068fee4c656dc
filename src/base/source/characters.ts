/**
 * A guest's character is a byte. Strings that are called `characters` have one character to a byte,
 * and become the host's text only where they are to be shown.
 */

const LONGEST_QUOTATION = 200;
/** A call cannot take many more arguments than this. */
const CHUNK = 4096;

/** A character of UTF-8 that takes more than one byte. */
export const WIDE_CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;
const BEYOND_ASCII = new RegExp(`((?:${WIDE_CHARACTER.source})+)|[\\x80-\\xff]`, 'g');

const encoder = new TextEncoder();
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
let upperHalf: string | undefined;

export function charactersOf(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += CHUNK) {
    const chunk = bytes.length > CHUNK ? bytes.subarray(start, start + CHUNK) : bytes;
    text += Reflect.apply(String.fromCharCode, undefined, chunk);
  }
  return text;
}

export function bytesOf(characters: string): Uint8Array {
  const bytes = new Uint8Array(characters.length);
  for (let n = 0; n < bytes.length; n++) {
    bytes[n] = characters.charCodeAt(n);
  }
  return bytes;
}

export function isAscii(text: string): boolean {
  return !/[\x80-\uffff]/.test(text);
}

/** What is UTF-8 is read as that, and any other byte as Windows-1252. */
export function hostText(characters: string): string {
  return characters.replace(BEYOND_ASCII, (byte, wide?: string) =>
    wide === undefined ? windowsCharacter(byte) : utf8.decode(bytesOf(wide)),
  );
}

function windowsCharacter(byte: string): string {
  const high = (): Uint8Array => Uint8Array.from({ length: 0x80 }, (_, n) => 0x80 + n);
  // Unless it streams, Node 20 takes Windows-1252 for Latin-1.
  upperHalf ??= new TextDecoder('windows-1252').decode(high(), { stream: true });
  return upperHalf[byte.charCodeAt(0) - 0x80];
}

/** The host's text, in UTF-8. */
export function guestCharacters(text: string): string {
  return isAscii(text) ? text : charactersOf(encoder.encode(text));
}

/** Makes text a given length as an assignment does: it is cut on the right, or filled with blanks. */
export function fitted(characters: string, length: number): string {
  return characters.slice(0, length).padEnd(length);
}

/** A guest's characters in quotes, for a message. */
export function quoted(characters: string): string {
  const rest = characters.length > LONGEST_QUOTATION ? '...' : '';
  return `'${hostText(characters.slice(0, LONGEST_QUOTATION))}${rest}'`;
}
