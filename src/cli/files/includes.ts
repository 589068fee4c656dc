/** The files that CAL's INCLUDE may read: those under the sources' own folders, and under each -I. */
import { dirname, isAbsolute, join } from 'node:path';
import type { AssemblyOptions } from '../../toolchain/cal/options.js';
import { UsageError } from '../exit.js';
import { FileConflict } from './file-guard.js';
import { readFile, sourceText } from './files.js';
import { findInEitherCase, realFolder, requireWithin } from './folders.js';

export function includer(
  sources: readonly string[],
  folders: readonly string[],
): AssemblyOptions['include'] {
  const others = folders.map(realFolder);
  return (name, from) => {
    try {
      const places = isAbsolute(name)
        ? [name]
        : [dirname(from), ...folders].map((folder) => join(folder, name));
      const path = places.map(findInEitherCase).find((found) => found !== undefined);
      if (path === undefined) {
        return { problem: `there is no file ${places.join(' or ')}` };
      }
      requireWithin(path, [...sources.map((source) => realFolder(dirname(source))), ...others]);
      return { name: path, text: sourceText(path, readFile(path, 'an included file')) };
    } catch (error) {
      if (error instanceof UsageError && !(error instanceof FileConflict)) {
        return { problem: `${error.message}; -I gives INCLUDE another folder` };
      }
      throw error;
    }
  };
}
