/** Finds the forms of the instruction table that a statement has the shape of. */
import { type Form, type FormPart, FORMS, partsOf } from '../../../base/isa/forms.js';
import type { Assembly } from '../assembly.js';
import { type Expression, RegisterInExpression } from '../expressions/parser.js';
import { absolute } from '../expressions/value.js';
import { CalError } from '../problems.js';
import type { Text } from '../reading/line.js';
import { isRegister } from '../reading/names.js';
import { Scanner } from '../reading/scanner.js';
import type { Statement } from '../reading/statement.js';

/** What the statement has for a part of a form: a register's number, or a value. */
export interface Binding {
  part: Exclude<FormPart, { kind: 'text' }>;
  expression: Expression;
}

export interface Match {
  form: Form;
  bindings: Binding[];
}

export interface Matches {
  /** They differ only in the values that they can hold. */
  matches: Match[];
  /** With no match: a faulty expression that stood in the way of one. */
  fault: CalError | undefined;
}

const FIRST_NAME = /^[-+#]?([\w$%@]+\.?)/;
const ONE_DIGIT = /[0-7](?![\w$%@])/y;
const TWO_DIGITS = /[0-7]{1,2}(?![\w$%@])/y;

/** `S1 +FS2` is a floating add before it is the symbol FS2, so the most literal form wins. */
const LITERALNESS = new Map(
  FORMS.map((form) => [
    form,
    partsOf(form).filter(({ kind }) => kind === 'text' || kind === 'register').length,
  ]),
);

function literalness(form: Form): number {
  return LITERALNESS.get(form) ?? 0;
}

/** A compiler writes the same few shapes again and again, so the forms that each has matched are kept. */
const formsByShape = new Map<string, readonly Form[]>();
const MOST_SHAPES = 10_000;
const SHAPE_TOKEN = /O'\d+|[\w$%@]+\.?/g;
/** Those that may be, or be part of, a register, an operator or a mnemonic. */
const TELLING_NAME = /^([A-Z]{1,4}|[A-Z]{1,2}\d\d?|.*\.|\d.*\D.*)$/;

/** The statement, less which symbols and which numbers it has. */
function shapeOf({ result, operand }: Statement): string {
  const text = `${result.upper} ${operand.upper}`;
  return text.includes('.') ? text : text.replace(SHAPE_TOKEN, shapeOfToken);
}

function shapeOfToken(token: string): string {
  if (TELLING_NAME.test(token)) {
    return token.replace(/(?<=^[A-Z]+[0-7]?)[0-7]/g, '0');
  }
  return /^(O'|\d)/.test(token) ? '9' : '%';
}

export function matchForms(assembly: Assembly, statement: Statement): Matches {
  const result = new FieldMatcher(assembly, statement.result);
  const operand = new FieldMatcher(assembly, statement.operand);
  const shape = shapeOf(statement);
  const known = formsByShape.get(shape);
  const again = known && matchAmong(known, result, operand);
  if (again !== undefined && again.matches.length === known?.length) {
    return again;
  }

  const { matches: all, fault } = matchAmong(candidatesFor(statement), result, operand);
  const most = Math.max(...all.map(({ form }) => literalness(form)));
  const matches = all.filter(({ form }) => literalness(form) === most);
  if (matches.length > 0 && formsByShape.size < MOST_SHAPES) {
    formsByShape.set(
      shape,
      matches.map(({ form }) => form),
    );
  }
  return { matches, fault };
}

/** By the first characters of the result and operand fields. */
const candidates = new Map<string, readonly Form[]>();

function candidatesFor({ result, operand }: Statement): readonly Form[] {
  const key = result.upper.charAt(0) + operand.upper.charAt(0);
  let forms = candidates.get(key);
  if (forms === undefined) {
    forms = FORMS.filter(
      (form) => mayStart(form.result, result) && mayStart(form.operand, operand),
    );
    candidates.set(key, forms);
  }
  return forms;
}

function mayStart(parts: readonly FormPart[], field: Text): boolean {
  const part = parts.at(0);
  if (part?.kind === 'register') {
    return field.upper.startsWith(part.file);
  }
  return part?.kind !== 'text' || field.upper.startsWith(part.text[0]);
}

function matchAmong(forms: readonly Form[], result: FieldMatcher, operand: FieldMatcher): Matches {
  const matches: Match[] = [];
  let fault: CalError | undefined;

  for (const form of forms) {
    const first = result.match(form.result);
    const second = first && operand.match(form.operand);
    if (first === undefined || second === undefined) {
      continue;
    }
    if (first instanceof CalError || second instanceof CalError) {
      fault = furthest(furthest(fault, first), second);
    } else {
      matches.push({ form, bindings: [...first, ...second] });
    }
  }
  return { matches, fault };
}

/** The parse that got furthest is the likeliest reading. */
function furthest(
  fault: CalError | undefined,
  outcome: Binding[] | CalError,
): CalError | undefined {
  const isFurther = outcome instanceof CalError && outcome.at.start > (fault?.at.start ?? -1);
  return isFurther ? outcome : fault;
}

class FieldMatcher {
  private readonly assembly: Assembly;
  private readonly scanner: Scanner;
  /** By starting position, since many forms try the same expression. */
  private readonly parsed: { outcome: Expression | CalError; end: number }[] = [];

  constructor(assembly: Assembly, field: Text) {
    this.assembly = assembly;
    this.scanner = new Scanner(field);
  }

  /** Undefined if the field has some other shape. */
  match(parts: readonly FormPart[]): Binding[] | CalError | undefined {
    const { scanner } = this;
    const bindings: Binding[] = [];
    scanner.position = 0;

    for (const part of parts) {
      if (part.kind === 'text') {
        if (!this.acceptText(part.text)) {
          return undefined;
        }
        continue;
      }
      const expression =
        part.kind === 'register' ? this.registerNumber(part.file) : this.value(part);
      if (expression === undefined || expression instanceof RegisterInExpression) {
        return undefined;
      }
      if (expression instanceof CalError) {
        return expression;
      }
      bindings.push({ part, expression });
    }

    if (scanner.atEnd) {
      return bindings;
    }
    const endsInValue = parts.at(-1)?.kind === 'expression' && scanner.next !== ',';
    return endsInValue ? scanner.unexpected('an operator or the end of the operand') : undefined;
  }

  /** `1.0` will do for `1.`. */
  private acceptText(text: string): boolean {
    const found = this.scanner.accept(text);
    if (found && text.endsWith('.')) {
      this.scanner.match(/0*/y);
    }
    return found;
  }

  private registerNumber(file: string): Expression | CalError | undefined {
    const { scanner } = this;
    const start = scanner.position;
    if (!scanner.accept(file)) {
      return undefined;
    }
    if (scanner.accept('.')) {
      return this.parse(() => this.assembly.parser(scanner).factor());
    }
    const digits = scanner.match(file === 'B' || file === 'T' ? TWO_DIGITS : ONE_DIGIT);
    return (
      digits && {
        kind: 'constant',
        at: scanner.since(start),
        value: absolute(parseInt(digits[0], 8)),
      }
    );
  }

  /** An address always has a comma after it, and may itself be left out, as in `,A1`. */
  private value(part: FormPart): Expression | CalError | undefined {
    const { scanner } = this;
    const encoding = part.kind === 'expression' ? part.encoding : undefined;
    if (encoding === 'address' && !scanner.ahead.includes(',')) {
      return undefined;
    }
    if (scanner.atEnd || scanner.next === ',') {
      const at = scanner.since(scanner.position);
      return encoding === 'address' ? { kind: 'constant', at, value: absolute(0) } : undefined;
    }
    // The parser would find this too, but at the price of an exception.
    const name = FIRST_NAME.exec(scanner.ahead)?.[1] ?? '';
    return isRegister(name)
      ? undefined
      : this.parse(() => this.assembly.parser(scanner).expression());
  }

  private parse(parseHere: () => Expression): Expression | CalError {
    const { scanner, parsed } = this;
    const start = scanner.position;
    let known = parsed.at(start);
    if (known === undefined) {
      known = { outcome: outcomeOf(parseHere), end: scanner.position };
      parsed[start] = known;
    }
    scanner.position = known.end;
    return known.outcome;
  }
}

function outcomeOf(parse: () => Expression): Expression | CalError {
  try {
    return parse();
  } catch (error) {
    if (error instanceof CalError) {
      return error;
    }
    throw error;
  }
}
