/**
 * Errors and warnings as data, and as text:
 *
 *     sum.cal:7:20: error: COUNT is not defined
 *         7 |          A1        COUNT
 *           |                    ^~~~~
 */
import { LONGEST_SOURCE, type SourceFile } from './text.js';
import { grouped, printable } from './wording.js';

/** A stretch of one source line. Lines and columns count from 1, and a tab is one column. */
export interface Span {
  file: string;
  line: number;
  column: number;
  length: number;
  /** The whole line. */
  text: string;
}

export interface Note {
  message: string;
  span?: Span;
}

export interface Diagnostic extends Note {
  severity: 'error' | 'warning';
  /** Advice, and related places such as the call of a macro. */
  notes: Note[];
}

const GUTTER_WIDTH = 5;
const TAB_WIDTH = 8;
/** More than this of a line is left out of a message. */
const LONGEST_EXCERPT = 200;

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

export function withNotes(diagnostic: Diagnostic, messages: readonly string[]): Diagnostic {
  return {
    ...diagnostic,
    notes: [...diagnostic.notes, ...messages.map((message) => ({ message }))],
  };
}

/** The error, if a source is too long to be read at all. */
export function sizeErrors({ name, text }: SourceFile): Diagnostic[] {
  const message = `${name} has ${grouped(text.length)} characters, and a source may have ${grouped(LONGEST_SOURCE)}`;
  return text.length > LONGEST_SOURCE ? [{ severity: 'error', message, notes: [] }] : [];
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  return [formatNote(diagnostic.severity, diagnostic), ...formatNotes(diagnostic.notes)].join('\n');
}

export function formatNotes(notes: readonly Note[]): string[] {
  return notes.map((note) => (note.span ? formatNote('note', note) : indent(note.message)));
}

export function formatNote(kind: string, { message, span }: Note): string {
  if (span === undefined) {
    return `${kind}: ${message}`;
  }
  return `${span.file}:${span.line}:${span.column}: ${kind}: ${message}\n${excerpt(span)}`;
}

function indent(message: string): string {
  return message.replace(/^/gm, ' '.repeat(GUTTER_WIDTH + 3));
}

function excerpt({ line, column, length, text }: Span): string {
  const shown = text.slice(0, LONGEST_EXCERPT);
  const start = visible(shown.slice(0, column - 1)).length;
  const end = visible(shown.slice(0, column - 1 + length)).length;
  const caret = `${' '.repeat(start)}^${'~'.repeat(Math.max(0, end - start - 1))}`;
  const number = String(line).padStart(GUTTER_WIDTH);
  return `${number} | ${visible(shown).trimEnd()}\n${' '.repeat(number.length)} | ${caret}`;
}

/** Expands tabs so that the caret lines up, and keeps control characters from the terminal. */
export function visible(text: string): string {
  const expanded = text
    .split('\t')
    .reduce((line, part) => line + ' '.repeat(TAB_WIDTH - (line.length % TAB_WIDTH)) + part);
  return printable(expanded);
}
