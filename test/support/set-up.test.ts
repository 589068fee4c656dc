import { expect, test } from 'vitest';

test.each(['toBe', 'toEqual', 'toStrictEqual'])('%s fails if both sides are undefined', (name) => {
  expect(() => expect(undefined)[name](undefined)).toThrow('was given undefined');
  expect(() => expect(1)[name](2)).toThrow('expected 1');
  expect(1)[name](1);
});
