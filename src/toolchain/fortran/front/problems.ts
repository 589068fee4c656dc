/** Errors and warnings. An error ends its own statement, and the compiler goes on to the next. */
import type { Diagnostic, Span } from '../../../base/source/diagnostics.js';
import { type SourceStatement, spanOf, type TextRange } from './reading/source-statement.js';

/** A file with more is most likely no FORTRAN at all. */
const MOST_ERRORS = 100;
const MOST_WARNINGS = 100;
const NAMES = /[A-Z][\w$]*/g;
const FIRST_NAME = /^[A-Z][\w$]*/;

export class FortranError extends Error {
  readonly at: TextRange;
  readonly advice: string | undefined;

  constructor(at: TextRange, message: string, advice?: string) {
    super(message);
    this.at = at;
    this.advice = advice;
  }
}

export function fail(at: TextRange, message: string, advice?: string): never {
  throw new FortranError(at, message, advice);
}

export function failAsFortran90(at: TextRange, feature: string): never {
  return fail(at, `${feature} is Fortran 90, and is not supported`);
}

export class Problems {
  private readonly found: { order: number; diagnostic: Diagnostic }[] = [];
  /** Names from declarations that failed. What seems wrong with them later is only an echo. */
  private doubtful = new Set<string>();
  private lacksDeclarations = false;
  private warnings = 0;

  /** In the order of the source, though they are found in several passes. */
  get diagnostics(): Diagnostic[] {
    const shown: Diagnostic[] = [];
    let errors = 0;
    for (const { diagnostic } of this.found.toSorted((a, b) => a.order - b.order)) {
      shown.push(diagnostic);
      if (diagnostic.severity === 'error' && ++errors === MOST_ERRORS) {
        const message = `the compiler stops after ${MOST_ERRORS} errors`;
        return [...shown, { severity: 'warning', message, notes: [] }];
      }
    }
    return shown;
  }

  startUnit(): void {
    this.doubtful = new Set();
    this.lacksDeclarations = false;
  }

  /** For when declarations are missing altogether, as those of an INCLUDE that failed. */
  doubtAllNames(): void {
    this.lacksDeclarations = true;
  }

  doubtNamesIn(text: string): void {
    text.match(NAMES)?.forEach((name) => this.doubtful.add(name));
  }

  /** Does the work, and records the error if it fails. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.record(error);
      return undefined;
    }
  }

  record(error: unknown): void {
    if (!(error instanceof FortranError)) {
      throw error;
    }
    this.error(error.at, error.message, error.advice);
  }

  /** Only a statement's first error is shown. If its columns look wrong, they get the blame. */
  error(at: TextRange, message: string, advice?: string): void {
    const { statement } = at;
    const { suspicion } = statement;
    const name = FIRST_NAME.exec(statement.text.slice(at.start, at.end))?.[0];
    if (name !== undefined && (this.lacksDeclarations || this.doubtful.has(name))) {
      statement.hasFailed = true;
    } else if (suspicion === undefined) {
      this.errorInCard(statement, spanOf(at), message, advice);
    } else {
      this.errorInCard(statement, suspicion.span, suspicion.message, `As it stands, ${message}.`);
    }
  }

  /** Each name that lacks a type is worth its own message, even within one statement. */
  undeclared(at: TextRange, message: string): void {
    this.error({ ...at, statement: { ...at.statement } }, message);
  }

  errorInCard(statement: SourceStatement, span: Span, message: string, advice?: string): void {
    if (!statement.hasFailed) {
      statement.hasFailed = true;
      this.add(statement, 'error', span, message, advice);
    }
  }

  warn(at: TextRange, message: string, advice?: string): void {
    this.warnInCard(at.statement, spanOf(at), message, advice);
  }

  warnInCard(statement: SourceStatement, span: Span, message: string, advice?: string): void {
    if (this.warnings++ < MOST_WARNINGS) {
      this.add(statement, 'warning', span, message, advice);
    }
  }

  /** A statement that has lost its end may still make sense, though not the sense intended. */
  warnOfSuspicion(statement: SourceStatement): void {
    const { suspicion, hasFailed } = statement;
    if (suspicion !== undefined && !hasFailed) {
      this.add(statement, 'warning', suspicion.span, suspicion.message);
    }
  }

  private add(
    { order }: SourceStatement,
    severity: Diagnostic['severity'],
    span: Span,
    message: string,
    advice?: string,
  ): void {
    const notes = advice === undefined ? [] : [{ message: advice }];
    this.found.push({ order, diagnostic: { severity, message, span, notes } });
  }
}
