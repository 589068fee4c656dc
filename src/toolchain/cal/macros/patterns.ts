/**
 * The patterns of COS-Tools, in `IFC 'text',RE,'pattern'` and `parameter{pattern}`. One must match
 * the whole of a text.
 *
 *     .  any character     \d  a digit     \i  the first character of a name     \w  a later one
 *     [abc], [^abc]  a class     x*  any number of x     (...)  the group that is wanted
 */
import { CalError } from '../problems.js';
import type { Text } from '../reading/line.js';

const ATOM = /[()]|(\\.|\[\^?[^\]]+\]|[^*[\\])(\*?)/y;
const CLASSES: Readonly<Record<string, string | undefined>> = {
  '.': '[^]',
  '\\d': '\\d',
  '\\i': '[A-Za-z$%@]',
  '\\w': '[A-Za-z0-9$%@]',
};

/** Keeps the search well within the host's stack. */
const MOST_CHARACTERS = 1000;

type Atom = '(' | ')' | { characters: RegExp; repeats: boolean };

const compiled = new Map<string, Atom[]>();

/** The text of the first group, which is empty if there is none. Undefined if it does not match. */
export function matchPattern(pattern: string, text: string, at: Text): string | undefined {
  if (pattern.length + text.length > MOST_CHARACTERS) {
    throw new CalError(at, `a pattern and its text can have at most ${MOST_CHARACTERS} characters`);
  }
  const atoms = compiled.get(pattern) ?? atomsOf(pattern, at);
  compiled.set(pattern, atoms);

  // No place is tried twice, so no pattern takes long, as some would with the host's own RegExp.
  const tried = new Set<number>();
  const group = { '(': 0, ')': 0 };
  const matchesFrom = (index: number, position: number): boolean => {
    const atom = atoms.at(index);
    const key = index * MOST_CHARACTERS + position;
    if (atom === undefined || tried.has(key)) {
      return atom === undefined && position === text.length;
    }
    tried.add(key);
    if (typeof atom === 'string') {
      const matches = matchesFrom(index + 1, position);
      // On the way back, the first group is met last.
      group[atom] = matches ? position : group[atom];
      return matches;
    }
    const takesOne = atom.characters.test(text.charAt(position));
    return (
      (takesOne && matchesFrom(atom.repeats ? index : index + 1, position + 1)) ||
      (atom.repeats && matchesFrom(index + 1, position))
    );
  };
  return matchesFrom(0, 0) ? text.slice(group['('], group[')']) : undefined;
}

function atomsOf(pattern: string, at: Text): Atom[] {
  const atoms: Atom[] = [];
  for (ATOM.lastIndex = 0; ATOM.lastIndex < pattern.length;) {
    const [whole, characters, star] = ATOM.exec(pattern) ?? [];
    if (whole === undefined) {
      throw new CalError(
        at,
        `${pattern} is not a pattern`,
        'A * follows one character or class, and a [ needs its ].',
      );
    }
    atoms.push(
      whole === '(' || whole === ')'
        ? whole
        : { characters: classOf(characters), repeats: star === '*' },
    );
  }
  return atoms;
}

function classOf(atom: string): RegExp {
  const [, negation = '', members = atom.at(-1) ?? ''] = /^\[(\^?)(.+)\]$/.exec(atom) ?? [];
  return new RegExp(CLASSES[atom] ?? `[${negation}${members.replace(/[-\\\]^]/g, '\\$&')}]`);
}
