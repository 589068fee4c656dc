/**
 * Tests of what a snapshot holds. Its checksum shows up damage, but not a state that was edited or
 * made by another program, and a part of the machine must never take in what it could not have held.
 */
import { FormatError } from './words.js';

export type Shape = (value: unknown) => boolean;

export const isBoolean: Shape = (value) => typeof value === 'boolean';
export const isString: Shape = (value) => typeof value === 'string';
export const isBigint: Shape = (value) => typeof value === 'bigint';
export const isWhole: Shape = Number.isInteger;
/** The CP of something that may never come. */
export const isDeadline: Shape = (value) =>
  isWhole(value) || value === Infinity || value === -Infinity;

export function within(least: number, most = Number.MAX_SAFE_INTEGER): Shape {
  return (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most;
}

export function oneOf(choices: readonly unknown[]): Shape {
  return (value) => choices.includes(value);
}

export function optional(shape: Shape): Shape {
  return (value) => value === undefined || shape(value);
}

/** A frozen list needs no search: it is a checkpoint's, and never came from a file. */
export function listOf(item: Shape): Shape {
  return (value) => Array.isArray(value) && (Object.isFrozen(value) || value.every(item));
}

export function recordOf(fields: Readonly<Record<string, Shape>>): Shape {
  return (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(fields).every(([name, shape]) => shape(Reflect.get(value, name)));
}

export const isWordList = listOf(isBigint);

export function requireShape(name: string, value: unknown, shape: Shape): void {
  if (!shape(value)) {
    throw new FormatError(`its ${name} is ${value === undefined ? 'missing' : 'not valid'}`);
  }
}
