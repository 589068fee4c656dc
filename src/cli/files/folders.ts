/** Finding a file that a guest names, without letting it out of the folders that it was given. */
import { existsSync, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { UsageError } from '../exit.js';
import { attempt } from './files.js';

/** Its path with no links in it. */
export function realFolder(path: string): string {
  if (!attempt('use', path, () => statSync(path)).isDirectory()) {
    throw new UsageError(`cannot use ${path}: it is not a folder`);
  }
  return realpathSync(path);
}

/** The path as it stands or, failing that, with the file's name in another case. Undefined if neither exists. */
export function findInEitherCase(path: string): string | undefined {
  const folder = dirname(path);
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    return undefined;
  }
  if (attempt('use', path, () => lstatSync(path, { throwIfNoEntry: false })) !== undefined) {
    return path;
  }
  const wanted = basename(path).toUpperCase();
  const names = attempt('read', folder, () => readdirSync(folder)).sort();
  const name = names.find((other) => other.toUpperCase() === wanted);
  return name && join(folder, name);
}

/** Neither may have a link in it. */
export function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Throws unless the path leads, by whatever links, to a plain file under one of the real folders. */
export function requireWithin(path: string, folders: readonly string[]): void {
  const real = existsSync(path) ? realpathSync(path) : undefined;
  if (real === undefined || !folders.some((folder) => isWithin(real, folder))) {
    throw new UsageError(`${path} leads outside the folders that were given`);
  }
  if (!statSync(real).isFile()) {
    throw new UsageError(`${path} is not a plain file`);
  }
}
