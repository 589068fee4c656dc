// Cuts a failing program down, by delta debugging over its tree: a cut stays if the program still fails.
import { isBlock, sourceOf } from './tree.js';

/** Changes the tree, and gives its source. */
export function reduce(tree, stillFails) {
  const attempt = (block, statements) => {
    const before = block.statements;
    block.statements = statements;
    if (stillFails(sourceOf(tree))) {
      return true;
    }
    block.statements = before;
    return false;
  };

  let source;
  do {
    source = sourceOf(tree);
    reduceBlock(tree, attempt);
  } while (sourceOf(tree) !== source);
  return source;
}

function reduceBlock(block, attempt) {
  for (let size = block.statements.length; size >= 1; size = Math.floor(size / 2)) {
    for (let first = block.statements.length - size; first >= 0; first -= size) {
      attempt(block, block.statements.toSpliced(first, size));
    }
  }
  for (let n = 0; n < block.statements.length; n++) {
    const inner = block.statements[n].filter(isBlock);
    const isOpened = inner.some(({ statements }) =>
      attempt(block, block.statements.toSpliced(n, 1, ...statements)),
    );
    if (!isOpened) {
      inner.forEach((each) => reduceBlock(each, attempt));
    }
  }
}
