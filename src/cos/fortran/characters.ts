/**
 * A FORTRAN character is a byte, so the strings in this folder have one character to a byte. They
 * are read as UTF-8 only where they leave for the host.
 */

const LONGEST_QUOTATION = 200;
/** A call cannot take many more arguments than this. */
const CHUNK = 4096;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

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

export function hostText(characters: string): string {
  return /[\x80-\xff]/.test(characters) ? decoder.decode(bytesOf(characters)) : characters;
}

/** As an assignment does it: cut on the right, or filled with blanks. */
export function fitted(characters: string, length: number): string {
  return characters.slice(0, length).padEnd(length);
}

/** For a message. */
export function quoted(characters: string): string {
  const rest = characters.length > LONGEST_QUOTATION ? '...' : '';
  return `'${hostText(characters.slice(0, LONGEST_QUOTATION))}${rest}'`;
}
