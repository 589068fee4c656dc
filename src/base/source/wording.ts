/** Numbers and tables as people read them. */

/** 1234567 as 1,234,567. Loading the host's locale data would slow every start. */
export function grouped(count: number | bigint): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 CP`, `2 CPs`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function percent(part: number, whole: number): string {
  return `${((100 * part) / Math.max(1, whole)).toFixed(1)}%`;
}

/** Lines of aligned columns. `alignments` has an `l` or an `r` for each. */
export function table(alignments: string, rows: readonly (readonly string[])[]): string[] {
  const widths = Array.from(alignments, (_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    alignments[column] === 'r' ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

/** Breaks a text between words. Lines after the first are indented as far as `lead` is long. */
export function wrapped(lead: string, text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && lead.length + lines[last].length + word.length < width) {
      lines[last] += ` ${word}`;
    } else {
      lines.push(word);
    }
  }
  return lines.map((line, n) => (n === 0 ? lead : ' '.repeat(lead.length)) + line);
}

/** Keeps control characters in a user's text from reaching a terminal or a file format. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD');
}
