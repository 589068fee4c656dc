/**
 * The listing as a line printer had it: 132 columns and 55 lines, with FORTRAN's carriage control
 * in column 1. Then come error letters, the line's number, the location, the code and the source.
 */
import { datesOf, DEFAULT_CALENDAR } from '../../../base/source/calendar.js';
import { visible } from '../../../base/source/diagnostics.js';
import { counted } from '../../../base/source/wording.js';
import type { Assembly } from '../assembly.js';
import type { Problem } from '../problems.js';
import type { SourceLine } from '../reading/line.js';
import { type CodeRow, codeRows, valueText } from './code.js';
import { blockTable, crossReference } from './cross-reference.js';
import type { ListedLine, ListedModule, PageControl } from './listing.js';

const PAGE = { lines: 55, columns: 132, titleColumns: 80 };
const SOURCE_COLUMN = 45;

const CONDITIONALS = ['IFA', 'IFC', 'IFE', 'IFM', 'SKIP', 'ELSE', 'ENDIF'];
const LISTING_CONTROLS = ['LIST', 'TITLE', 'SUBTITLE', 'EJECT', 'SPACE'];

export function listingText({ listing, problems, options }: Assembly, file: string): string {
  const { date, time } = datesOf(options.calendar ?? DEFAULT_CALENDAR);
  const printer = new Printer(`cray1 CAL   ${date}  ${time}`);
  const unlisted = new Map<SourceLine, Problem[]>();
  for (const problem of problems.all) {
    unlisted.set(problem.source, [...(unlisted.get(problem.source) ?? []), problem]);
  }

  for (const listed of listing.modules) {
    printer.control({
      title: listed.module?.name,
      subtitle: '',
      newPage: listed.module !== undefined,
    });
    const found: Problem[] = [];
    for (const line of listed.lines) {
      const own = unlisted.get(line.line.source) ?? [];
      unlisted.delete(line.line.source);
      found.push(...own);
      printLine(printer, line, own, listed);
    }
    printTables(printer, listed, found, file);
  }
  return printer.text;
}

function isShown({
  line,
  generator,
  options,
  isInText,
  edited,
  operation = '',
}: ListedLine): boolean {
  if (!options.has('ON') || (isInText && !options.has('TXT'))) {
    return false;
  }
  if (LISTING_CONTROLS.includes(operation)) {
    return options.has('LIS');
  }
  if (generator === undefined) {
    return line.source.origin !== 'built in';
  }
  const makesNothing = edited === undefined || CONDITIONALS.includes(operation);
  return options.has(generator) && (options.has('MIF') || !makesNothing);
}

function printLine(
  printer: Printer,
  listed: ListedLine,
  problems: readonly Problem[],
  { module }: ListedModule,
): void {
  const { line, edited = line, generator, options, taken, value: given, control, heading } = listed;
  printer.place = heading ?? printer.place;
  printer.control((options.has('ON') && !listed.isInText && control) || {});
  if (!isShown(listed) && problems.length === 0) {
    return;
  }

  const value = given && 'name' in given ? module?.symbols.knownValue(given) : given;
  const rows: CodeRow[] = taken
    ? codeRows(taken)
    : [{ location: '', code: value ? valueText(value) : '' }];
  const asWritten = generator === 'MAC' ? [line.text] : line.source.text.split('\n');
  const texts =
    edited.text !== line.text && options.has('MIC') ? [...asWritten, edited.text] : asWritten;
  const letters = [...new Set(problems.map(({ letter }) => letter))].join('');

  for (let n = 0; n < Math.max(rows.length, texts.length); n++) {
    const number =
      generator === undefined && n < asWritten.length ? String(line.source.number + n) : '';
    const { location = '', code = '' } = rows.at(n) ?? {};
    const left = `${(n === 0 ? letters : '').padEnd(3)}${number.padStart(5)}${location.padStart(9)} ${code}`;
    printer.print(left.padEnd(SOURCE_COLUMN - 2) + visible(texts.at(n) ?? ''));
  }
  for (const { diagnostic } of problems) {
    printer.print(`*** ${diagnostic.severity}: ${diagnostic.message}`);
  }
}

function printTables(
  printer: Printer,
  listed: ListedModule,
  problems: readonly Problem[],
  file: string,
): void {
  const { module, references, lines } = listed;
  const options = lines.at(-1)?.options;
  if (module === undefined) {
    return;
  }
  const summary = (severity: string): string => {
    const found = problems.filter(({ diagnostic }) => diagnostic.severity === severity);
    const places = found.map(({ letter, source }) => `${letter} on line ${source.number}`);
    return counted(found.length, severity) + (found.length > 0 ? `: ${places.join(', ')}` : '');
  };
  ['', summary('error'), summary('warning'), '', ...blockTable(module)].forEach((text) =>
    printer.print(text),
  );

  if (options?.has('XRF')) {
    const layout = { file, width: PAGE.columns - 1, listsUnused: options.has('XNS') };
    ['', ...crossReference(module, references, layout)].forEach((text) => printer.print(text));
  }
}

class Printer {
  text = '';
  place = { section: '', qualifier: '' };

  private readonly stamp: string;
  private title = '';
  private subtitle = '';
  private page = 0;
  private linesLeft = 0;

  constructor(stamp: string) {
    this.stamp = stamp;
  }

  control({
    title = this.title,
    subtitle = this.subtitle,
    newPage,
    blankLines = 0,
  }: PageControl): void {
    this.title = title;
    this.subtitle = subtitle;
    this.linesLeft = newPage ? 0 : this.linesLeft;
    for (let n = 0; n < blankLines && this.linesLeft > 0; n++) {
      this.print('');
    }
  }

  /** What is too long for the paper goes on below, under the source. */
  print(text: string): void {
    const room = PAGE.columns - 1;
    for (let rest = text.trimEnd(); ; rest = ' '.repeat(SOURCE_COLUMN - 2) + rest.slice(room)) {
      if (this.linesLeft === 0) {
        this.startPage();
      }
      this.put(' ', rest.slice(0, room));
      if (rest.length <= room) {
        return;
      }
    }
  }

  private startPage(): void {
    const { section, qualifier } = this.place;
    const fitted = (title: string): string =>
      title.slice(0, PAGE.titleColumns - 1).padEnd(PAGE.titleColumns);
    this.linesLeft = PAGE.lines;
    this.put('1', `${fitted(this.title)}${this.stamp}   PAGE ${++this.page}`);
    this.put(' ', `${fitted(this.subtitle)}SECTION ${section.padEnd(13)} QUALIFIER ${qualifier}`);
    this.put(' ', '');
  }

  private put(carriageControl: string, text: string): void {
    this.text += `${carriageControl}${text.trimEnd()}\n`;
    this.linesLeft--;
  }
}
