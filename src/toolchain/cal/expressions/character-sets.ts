/** The codes of a string's characters, by its prefix: A for ASCII, C for CDC's, E for EBCDIC. */

/** In the order of their codes. Each takes the low 6 bits of a byte. */
const DISPLAY_CODE = ':ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]%"_!&\'?<>@\\^;';

/** Code page 37, as runs of consecutive codes. */
const EBCDIC_RUNS: readonly (readonly [first: number, characters: string])[] = [
  [0x40, ' '],
  [0x4b, '.<(+|&'],
  [0x5a, '!$*);'],
  [0x60, '-/'],
  [0x6b, ',%_>?'],
  [0x79, '`:#@\'="'],
  [0x81, 'abcdefghi'],
  [0x91, 'jklmnopqr'],
  [0xa1, '~stuvwxyz'],
  [0xb0, '^'],
  [0xba, '[]'],
  [0xc0, '{ABCDEFGHI'],
  [0xd0, '}JKLMNOPQR'],
  [0xe0, '\\'],
  [0xe2, 'STUVWXYZ'],
  [0xf0, '0123456789'],
];

/** Undefined if the set has no such character. */
export function codeOf(character: string, prefix: string): number | undefined {
  if (prefix === 'C') {
    const code = DISPLAY_CODE.indexOf(character.toUpperCase());
    return code < 0 ? undefined : code;
  }
  if (prefix === 'E') {
    const run = EBCDIC_RUNS.find(([, characters]) => characters.includes(character));
    return run && run[0] + run[1].indexOf(character);
  }
  return character.charCodeAt(0);
}
