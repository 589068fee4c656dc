/** Reads the lines of a file, and of those it includes, as statements. */
import type { Span } from '../../../../base/source/diagnostics.js';
import { type SourceFile, splitLines } from '../../../../base/source/text.js';
import type { FortranOptions } from '../../options.js';
import type { Problems } from '../problems.js';
import {
  COLUMNS_ADVICE,
  type Fields,
  fieldsOf,
  isComment,
  looksLikeAssignment,
  runsOver,
  STARTS_IN_COLUMN_6,
} from './columns.js';
import { labelSpan, LITERAL, type SourceStatement, wholeOf } from './source-statement.js';
import { FIELD_WIDTH, Squeezer } from './squeezer.js';

const DIRECTIVE = /^CDIR\$/i;
/** Those of UPDATE, Cray's source librarian, that add lines or leave some out. They look like comments. */
const UPDATE_DIRECTIVE = /^\*(?:(CALL|CA)[ ,\t]+([\w$]+)(?:,\S*)?|IF[ ,\t]+-?DEF,\S+)\s*$/i;
const INCLUDE = `INCLUDE${LITERAL}`;
const DEEPEST_INCLUDE = 16;
/** Files that each include the next several times would otherwise multiply without limit. */
const MOST_INCLUDED_LINES = 1_000_000;
const LAST_COLUMN = 72;
/** A file is taken for free form if this many of its lines, and half of them, start too early. */
const FREE_FORM_LINES = 3;
const STARTS_EARLY = /^(?!C) {0,4}[A-Z]/i;

export function readStatements(
  file: SourceFile,
  options: FortranOptions,
  problems: Problems,
): SourceStatement[] {
  const reader = new CardReader(options, problems);
  reader.read(file, 0);
  return reader.statements;
}

class CardReader {
  readonly statements: SourceStatement[] = [];
  private readonly options: FortranOptions;
  private readonly problems: Problems;
  private directives: string[] = [];
  private count = 0;
  private includedLines = 0;
  private hasGivenUpIncluding = false;

  constructor(options: FortranOptions, problems: Problems) {
    this.options = options;
    this.problems = problems;
  }

  read(file: SourceFile, depth: number): void {
    const lines = splitLines(file.text);
    this.includedLines += depth > 0 ? lines.length : 0;
    if (this.refuseFreeForm(file.name, lines)) {
      return;
    }
    let current: Squeezer | undefined;
    let lastMark: string | undefined;
    let directives: string[] = [];
    for (let index = 0; index < lines.length; index++) {
      const line = lines[index];
      if (isComment(line)) {
        if (DIRECTIVE.test(line)) {
          directives.push(line.slice('CDIR$'.length, LAST_COLUMN).trim().toUpperCase());
        } else if (line.startsWith('*')) {
          this.warnOfUpdate(file.name, index + 1, line);
        }
        continue;
      }
      const fields = fieldsOf(line, lastMark);
      if (current === undefined || (fields.mark === '' && !current.endsInAmpersand)) {
        this.finish(current, depth);
        if (directives.length > 0) {
          this.directives = this.directives.concat(directives);
          directives = [];
        }
        current = new Squeezer(this.newStatement(fields.label), this.problems);
      }
      this.addCard(current, file.name, index + 1, line, fields);
      lastMark = fields.mark;
    }
    this.finish(current, depth);
  }

  private newStatement(label: number | undefined): SourceStatement {
    return {
      order: this.count++,
      label,
      text: '',
      literals: undefined,
      cards: [],
      columns: [],
      directives: [],
      suspicion: undefined,
      hasFailed: false,
    };
  }

  private warnOfUpdate(file: string, line: number, text: string): void {
    const [directive, call, deck] = UPDATE_DIRECTIVE.exec(text.slice(0, LAST_COLUMN)) ?? [];
    if (directive === undefined) {
      return;
    }
    const [effect, advice] = call
      ? [
          `the common deck ${deck} is left out`,
          'Put its lines here, or INCLUDE a file that has them.',
        ]
      : [
          'the lines after it are compiled whatever is defined',
          'Take out those that do not apply.',
        ];
    this.problems.warnInCard(
      this.newStatement(undefined),
      { file, line, column: 1, length: directive.trimEnd().length, text },
      `this directive of UPDATE is taken for a comment, so ${effect}`,
      advice,
    );
  }

  private addCard(to: Squeezer, file: string, line: number, text: string, fields: Fields): void {
    const { statement } = to;
    const { from, fault, mark, label } = fields;
    const at = (index: number, length = 1): Span => ({
      file,
      line,
      column: index + 1,
      length,
      text,
    });
    const refuse = (index: number, message: string): void =>
      this.problems.errorInCard(statement, at(index), message, COLUMNS_ADVICE);

    if (fault !== undefined) {
      refuse(fault.index, fault.message);
    } else if (mark !== '' && statement.cards.length === 0) {
      refuse(from - 1, 'this marks a continuation line, but there is no statement to continue');
    } else if (mark !== '' && label !== undefined) {
      refuse(from - 1, 'this marks a continuation line, which cannot have a label');
    } else if (mark !== '' && looksLikeAssignment(text)) {
      statement.suspicion ??= { span: at(from - 1), message: STARTS_IN_COLUMN_6 };
    }

    const hasComment = to.addCard(file, line, text, from, FIELD_WIDTH);
    const end = from + FIELD_WIDTH;
    if (!hasComment && text.length > end && runsOver(text, from)) {
      const message = 'this line runs past column 72, and the rest of it is ignored';
      statement.suspicion ??= { span: at(end, text.length - end), message };
    }
    if (to.endsInAmpersand) {
      const message =
        'a trailing & continues a line only in free-form source, which is not supported';
      refuse((statement.columns.at(-1) ?? 1) - 1, message);
    }
  }

  private finish(squeezer: Squeezer | undefined, depth: number): void {
    const statement = squeezer?.finish();
    if (statement === undefined) {
      return;
    }
    if (statement.label === 0) {
      this.problems.errorInCard(statement, labelSpan(statement), 'a label cannot be zero');
    }
    if (statement.text === INCLUDE) {
      this.include(statement, depth);
    } else if (statement.text !== '') {
      statement.directives = this.directives;
      this.directives = [];
      this.statements.push(statement);
    } else if (statement.label !== undefined) {
      this.problems.errorInCard(statement, labelSpan(statement), 'this label has no statement');
      this.statements.push({ ...statement, text: 'CONTINUE' });
    }
  }

  private include(statement: SourceStatement, depth: number): void {
    const refuse = (message: string): void => this.problems.error(wholeOf(statement), message);
    if (this.hasGivenUpIncluding || statement.hasFailed) {
      return;
    }
    if (depth >= DEEPEST_INCLUDE || this.includedLines > MOST_INCLUDED_LINES) {
      this.hasGivenUpIncluding = true;
      refuse('there is no end to these INCLUDEs: does a file include itself?');
      return;
    }
    const bytes = statement.literals?.get(INCLUDE.length - 1)?.text ?? '';
    const name = new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
    const found = this.options.include?.(name, statement.cards[0].span.file) ?? {
      problem: 'no other files can be read here',
    };
    if ('problem' in found) {
      refuse(`cannot include ${name}: ${found.problem}`);
      // It stays, so that the unit is known to lack some of its declarations.
      this.statements.push(statement);
    } else {
      this.read(found, depth + 1);
    }
  }

  /** One message serves better than one for each line. */
  private refuseFreeForm(file: string, lines: readonly string[]): boolean {
    const early = lines.filter((line) => STARTS_EARLY.test(line));
    if (
      early.length < FREE_FORM_LINES ||
      early.length * 2 < lines.filter((line) => !isComment(line)).length
    ) {
      return false;
    }
    const [text] = early;
    const column = text.search(/\S/) + 1;
    this.problems.errorInCard(
      this.newStatement(undefined),
      { file, line: lines.indexOf(text) + 1, column, length: 1, text },
      `this statement starts in column ${column}: the file looks like free-form source, which is not supported`,
      COLUMNS_ADVICE,
    );
    return true;
  }
}
