/** Takes the debugger's commands as lines of text. It knows nothing of terminals. */
import { closest } from 'fastest-levenshtein';
import { SCALAR_REGISTER_NAMES, V_REGISTER_NAMES } from '../../../base/isa/decode.js';
import { RequestError } from '../../../base/source/request-error.js';
import { table } from '../../../base/source/wording.js';
import { CONTROL_REGISTERS } from '../../../hardware/cpu/register-names.js';
import type { Command, Session } from './command.js';
import { INFO_TOPICS, LOOKING_COMMANDS } from './looking.js';
import { RUNNING_COMMANDS } from './running.js';
import { LIST } from './source.js';
import { STOPPING_COMMANDS } from './stopping.js';

const TERMS: Readonly<Record<string, string>> = {
  PLACE: 'A PLACE is LABEL, 12 (a line), FILE:12, 203c (a parcel) or *ADDRESS.',
  WHAT: 'WHAT is A1, B00, S1, T77, VL, VM, P, V1[5], LABEL, LABEL[5] or *ADDRESS.',
  VALUE: "A VALUE is any of those, &LABEL, 15, O'17, 017, 0xF, 1.5 or 'TEXT', with C's operators.",
  ADDRESS: 'In an ADDRESS, a label stands for its own address, as in x/4f TABLE+8.',
  F: 'F is o (octal), d (decimal), f (floating), s (text), i (instructions), u, x or t (binary).',
};

const COMMANDS: readonly Command[] = [
  ...RUNNING_COMMANDS,
  ...STOPPING_COMMANDS,
  ...LOOKING_COMMANDS,
  LIST,
  {
    names: ['help', 'h'],
    arguments: '[COMMAND]',
    help: 'List the commands, or explain one',
    run: help,
  },
  {
    names: ['quit', 'q', 'exit'],
    arguments: '[STATUS]',
    help: 'Leave',
    run({ verdict }, status) {
      if (!/^\d*$/.test(status) || Number(status) > 255) {
        throw new RequestError(`${status} is not an exit status from 0 to 255`);
      }
      verdict.quit = status === '' || Number(status);
    },
  },
];

const NAMES = COMMANDS.map(({ names }) => names[0]);

function commandNamed(word: string): Command {
  const name = word.toLowerCase();
  const begun = COMMANDS.filter(({ names }) => names[0].startsWith(name));
  const command = COMMANDS.find(({ names }) => names.includes(name));
  if (command === undefined && begun.length !== 1) {
    throw new RequestError(
      begun.length === 0
        ? `${word} is not a command; the nearest is ${closest(name, NAMES)}, and help lists them`
        : `${word} could be ${begun.map(({ names }) => names[0]).join(' or ')}`,
    );
  }
  return command ?? begun[0];
}

function help({ say }: Session, word: string): void {
  const commands = word === '' ? COMMANDS : [commandNamed(word)];
  const rows = commands.map(({ names: [name, short = ''], arguments: operands = '', help }) => [
    `${name} ${operands}`,
    short,
    help,
  ]);
  const isUsed = (term: string): boolean => rows.some(([usage]) => usage.includes(term));
  const terms = Object.keys(TERMS).filter(
    (term) => isUsed(term) || (term === 'WHAT' && isUsed('VALUE')),
  );
  say(...table('lll', rows), ...terms.map((term) => TERMS[term]));
}

export class Shell {
  private readonly session: Session;
  private repeatable = '';

  constructor(session: Session) {
    this.session = session;
  }

  /** Throws a RequestError if the line cannot be obeyed. `#` starts a comment. */
  async execute(line: string): Promise<void> {
    const text = line.replace(/(^|\s)#.*/s, '').trim();
    if (text === '') {
      return;
    }
    const [, word, format = '', argument] =
      /^([\w-]+|\S+)\s*(?:\/(\S*))?\s*(.*)$/s.exec(text) ?? [];
    this.repeatable = '';
    const command = commandNamed(word);
    const takesFormat = command.arguments?.startsWith('[/');
    const rest = takesFormat ? argument : text.slice(word.length).trim();
    if (command.arguments === undefined && rest !== '') {
      throw new RequestError(`${command.names[0]} takes nothing after it`);
    }
    await command.run(this.session, rest, format.toLowerCase());
    if (command.repeats) {
      this.repeatable = command === LIST ? word : text;
    }
  }

  /** What an empty line does at a terminal. */
  repeat(): Promise<void> {
    return this.execute(this.repeatable);
  }

  /** The ways to finish the last word of a line, and that word. */
  complete(line: string): [completions: string[], word: string] {
    const [, earlier, word] = /^(.*?)([\w$%@]*|^\s*[\w-]*)$/s.exec(line.trimStart()) ?? [];
    const symbols = this.session.debugger.view.allMaps.flatMap(({ program }) =>
      program.symbols.map(({ name }) => name),
    );
    const values = [
      ...symbols,
      ...SCALAR_REGISTER_NAMES,
      ...V_REGISTER_NAMES,
      ...CONTROL_REGISTERS,
    ];
    const afterInfo = /^i\w*\s+$/i.test(earlier) ? INFO_TOPICS : values;
    const choices = /^(h\w*\s+)?$/i.test(earlier) ? NAMES : afterInfo;

    // The typed letters are kept in their own case, which matters to a line editor and not to us.
    const completions = choices
      .filter((choice) => choice.toLowerCase().startsWith(word.toLowerCase()))
      .map(
        (choice) => word + (/[a-z]/.test(word) ? choice.toLowerCase() : choice).slice(word.length),
      );
    return [[...new Set(completions)], word];
  }
}
