/** A program and its settings: what the page keeps across a reload, and what a link carries. */
import { FormatError } from '../../base/formats/words.js';
import { BANK_COUNTS, MEMORY_SIZES } from '../../base/model/model.js';

const VERSION = 1;

/** In characters. */
export const LONGEST_SOURCE = 2_000_000;
export const LONGEST_TITLE = 80;
export const LONGEST_TEXT_SETTING = 200;

export const LANGUAGES = ['cal', 'fortran'] as const;
export type Language = (typeof LANGUAGES)[number];

/** The first of each is the default. They mean what the command's options do. */
export const CHOICES = {
  memoryWords: MEMORY_SIZES.toReversed(),
  banks: BANK_COUNTS.toReversed(),
  bare: [false, true],
  vector: [true, false],
  reassociate: [true, false],
  inline: [true, false],
  optimize: [true, false],
  checkBounds: [false, true],
  floatingTraps: [true, false],
  double: ['double', 'real'],
  integerBits: [64, 46],
} as const;

export type Choice = keyof typeof CHOICES;

export type Settings = { [Name in Choice]: (typeof CHOICES)[Name][number] } & {
  /** The arguments of the job's control statement, with blanks between. */
  args: string;
  /** Where the timeline opens: a CP, a label or a line. */
  from: string;
};

export interface Work {
  title: string;
  language: Language;
  source: string;
  settings: Settings;
  /** Line numbers. */
  breakpoints: readonly number[];
}

export const DEFAULT_SETTINGS: Readonly<Settings> = settingsFrom({});

/** The settings that are also options of the library. */
export function choicesOf(settings: Settings): Pick<Settings, Choice> {
  const names = Object.keys(CHOICES) as Choice[];
  return Object.fromEntries(names.map((name) => [name, settings[name]])) as Pick<Settings, Choice>;
}

/** What messages call the editor's text. */
export function fileNameOf({ language }: Pick<Work, 'language'>): string {
  return language === 'cal' ? 'program.cal' : 'program.f';
}

export function writeWork({ title, language, source, settings, breakpoints }: Work): string {
  return JSON.stringify({ version: VERSION, title, language, source, settings, breakpoints });
}

/** Throws a FormatError. */
export function readWork(json: string): Work {
  const { version, title, language, source, settings, breakpoints } = fieldsOf(parse(json));
  if (typeof version === 'number' && version > VERSION) {
    throw new FormatError(`it is of version ${version}, which needs a later cray1`);
  }
  demand(version === VERSION, 'version');
  demand(isText(title, LONGEST_TITLE), 'title');
  demand(isOneOf(language, LANGUAGES), 'language');
  demand(isText(source, LONGEST_SOURCE), 'source');
  demand(Array.isArray(breakpoints) && breakpoints.every(Number.isInteger), 'list of breakpoints');
  return { title, language, source, settings: settingsFrom(fieldsOf(settings)), breakpoints };
}

/** A setting that is absent has its default, so a new one needs no new version. */
function settingsFrom(given: Record<string, unknown>): Settings {
  const { args = '', from = '' } = given;
  demand(isText(args, LONGEST_TEXT_SETTING), 'setting of args');
  demand(isText(from, LONGEST_TEXT_SETTING), 'setting of from');
  const choices = Object.entries(CHOICES).map(([name, values]) => {
    const value = given[name] ?? values[0];
    demand(isOneOf<unknown>(value, values), `setting of ${name}`);
    return [name, value];
  });
  return { ...Object.fromEntries(choices), args, from } as Settings;
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new FormatError('it is damaged');
  }
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' ? { ...value } : {};
}

function isText(value: unknown, longest: number): value is string {
  return typeof value === 'string' && value.length <= longest;
}

function isOneOf<Value>(value: unknown, values: readonly Value[]): value is Value {
  return values.includes(value as Value);
}

function demand(isGood: boolean, part: string): asserts isGood {
  if (!isGood) {
    throw new FormatError(`it is damaged: its ${part} is not valid`);
  }
}
