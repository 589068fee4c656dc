/** Completion: CAL's operations and the operands that each takes; FORTRAN's words; and the source's own names. */
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  snippetCompletion,
} from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { STATEMENT_WORDS } from '../../src/toolchain/fortran/front/syntax/classify.js';
import type { Vocabulary } from '../../src/workbench/editor/help.js';
import type { Language } from '../../src/workbench/storage/work.js';
import { checker } from './checking.js';

const MACROS = ['PRINT', 'PRINTD', 'PRINTO', 'PRINTF', 'STOP', 'ABORT', 'ENTER', 'EXIT'];
/** In a form: a register's number, or an expression. */
const BLANK = /(?<=[ABSTV])(?:jk|[hijk])|exp/g;

let known: Vocabulary | undefined;

async function vocabulary(): Promise<Vocabulary> {
  return (known ??= await checker.ask((bench) => bench.vocabulary()));
}

function plain(labels: Iterable<string>, detail?: string): Completion[] {
  return Array.from(new Set(labels), (label) => ({ label, detail }));
}

/** Whether a result field, such as `V1`, is of a form's, such as `Vi`. */
function fits(field: string, form: string): boolean {
  const pattern = form
    .replace(/[^\w]/g, '\\$&')
    .replace(BLANK, (blank) => (blank === 'exp' ? '.*' : '[0-7]{1,2}'));
  return new RegExp(`^${pattern}$`, 'i').test(field);
}

async function completeCal(context: CompletionContext): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  const line = state.doc.lineAt(pos);
  const before = line.text.slice(0, pos - line.from);
  const [, result, operand] = /^(?!\*)[^\s;]*\s+([^\s;']*)(?:\s+([^\s;']*))?$/.exec(before) ?? [];
  const typed = operand ?? result;
  if (typed === undefined || (!explicit && !/^[^\d]/.test(typed))) {
    return null;
  }

  const { forms, pseudos } = await vocabulary();
  const from = pos - typed.length;
  if (operand === undefined) {
    const operations = forms
      .filter((form) => /^[A-Z]+$/.test(form.result))
      .map((form) => ({ label: form.result, detail: form.meaning }))
      .filter(({ label }, n, all) => all.findIndex((other) => other.label === label) === n);
    return { from, options: [...operations, ...plain(MACROS, 'macro'), ...plain(pseudos)] };
  }

  const labels = state.doc.toString().match(/^[A-Z$%@][\w$%@]*/gim) ?? [];
  const operands = forms
    .filter((form) => form.operand !== '' && fits(result, form.result))
    .map(({ operand: label, meaning }) =>
      snippetCompletion(label.replace(BLANK, '${$&}'), { label, detail: meaning }),
    );
  return { from, options: [...operands, ...plain(labels, 'label')] };
}

async function completeFortran(context: CompletionContext): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  const line = state.doc.lineAt(pos);
  const word = context.matchBefore(/[A-Z][\w$]*/i) ?? { from: pos, text: '' };
  const code = line.text.slice(0, pos - line.from).replace(/'[^']*'/g, '');
  if (/^[C*]|['!]/i.test(code) || (!explicit && word.text.length < 2)) {
    return null;
  }
  const { intrinsics } = await vocabulary();
  const statements = state.doc.toString().replace(/^[C*].*|'.*?'|!.*/gim, '');
  const names = (statements.match(/\b[A-Z][\w$]*/gi) ?? []).filter(
    (name) =>
      name !== word.text && ![...STATEMENT_WORDS, ...intrinsics].includes(name.toUpperCase()),
  );
  return {
    from: word.from,
    options: [
      ...plain(STATEMENT_WORDS),
      ...plain(intrinsics, 'function'),
      ...plain(new Set(names)),
    ],
    validFor: /^[\w$]*$/,
  };
}

/** Nothing is chosen until an arrow key is pressed, so Enter still ends a line that is already right. */
export function completion(language: Language): Extension {
  const source = language === 'cal' ? completeCal : completeFortran;
  return autocompletion({ override: [source], selectOnOpen: false, icons: false });
}
