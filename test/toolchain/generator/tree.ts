// A generated program is kept as a tree, so that it can be cut down. A statement is an array of
// lines and blocks. Its own lines stand or fall together, and any statement of a block may go.
import { fortran } from '../../support/fortran.js';

export function block(statements) {
  return { statements };
}

export function isBlock(part) {
  return typeof part !== 'string';
}

function linesOf({ statements }) {
  return statements.flat().flatMap((part) => (isBlock(part) ? linesOf(part) : part));
}

export function sourceOf(tree) {
  return fortran(linesOf(tree));
}
