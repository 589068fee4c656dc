// The optimizer takes two nodes for equal exactly when they are one object.
import { expect, test } from 'vitest';
import { Nodes } from '../../../src/toolchain/fortran/ir/nodes.js';

test('nodes that differ in any one part are two, and a node made again is the same one', () => {
  const n = new Nodes();
  const [i, j] = [0, 1].map((id) => n.temp({ id, file: 'A', isSetOnce: false }));
  const [x, y] = [2, 3].map((id) => n.temp({ id, file: 'S', isSetOnce: false }));
  const [here, there] = [{}, {}];
  const makers = [
    ...[0n, 1n, 2n ** 53n, 2n ** 53n + 1n].map((value) => () => n.constant(value)),
    ...[0, 1].flatMap((offset) => [
      () => n.address(offset),
      () => n.address(offset, 'X'),
      () => n.address(offset, 'Y'),
      () => n.bytes('X', offset),
    ]),
    () => n.plus(i, 1),
    () => n.plus(i, j),
    () => n.plus(i, j, 2),
    () => n.plus(j, i, 2),
    () => n.load('S', i, here),
    () => n.load('A', i, here),
    () => n.load('S', i, there),
    () => n.loadVector(i, j, here),
    () => n.operate('and', x, y),
    () => n.operate('or', x, y),
    () => n.operate('or', y, x),
  ];

  const nodes = makers.map((make) => make());
  expect(new Set(nodes).size).toBe(makers.length);
  expect(makers.map((make) => nodes.indexOf(make()))).toEqual(nodes.map((_, place) => place));
});

test('a sum is one node in whatever order it is added up', () => {
  const n = new Nodes();
  const [i, j] = [0, 1].map((id) => n.temp({ id, file: 'A', isSetOnce: false }));
  // (i + 2)(j - 1) = ij - i + 2j - 2
  const expanded = n.plus(n.plus(n.plus(n.product(i, j), -2), j, 2), i, -1);
  expect(n.product(n.plus(i, 2), n.plus(j, -1))).toBe(expanded);
  expect(n.plus(n.plus(i, j), j, -1)).toBe(i);
});
