/** The folder of --dir: which of its files a job means by a name, and that the name cannot lead out of it. */
import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { isAbsolute, join, posix, relative, sep } from 'node:path';
import { UsageError } from '../exit.js';
import { realPathOf } from '../files/file-guard.js';
import { attempt } from '../files/files.js';
import { isWithin, realFolder, requireWithin } from '../files/folders.js';

/** A leading dot, a backslash or a control character is in no name that is looked for. */
const PLAIN_NAME = /^(?!\.)[^\\\p{Cc}]+$/u;

export class JobFolder {
  private readonly path: string;
  private readonly real: string;
  /** For each folder that has been searched: its names by their capitals, with those that the job has used. */
  private readonly listings = new Map<string, Map<string, string>>();

  constructor(path: string) {
    this.path = path;
    this.real = realFolder(path);
  }

  /** The file need not exist. Undefined if the name is not one of the folder's. Throws if a link leads out. */
  pathOf(spelling: string): string | undefined {
    const way = isAbsolute(spelling) ? this.wayTo(spelling) : posix.normalize(spelling);
    const names = way.split('/');
    if (!names.every((name) => PLAIN_NAME.test(name))) {
      return undefined;
    }
    let path = this.path;
    for (const name of names) {
      if (isThere(path) && !(existsSync(path) && isWithin(realPathOf(path), this.real))) {
        throw new UsageError(`${path} leads outside the folders that were given`);
      }
      path = join(path, this.spellingIn(path, name));
    }
    if (isThere(path)) {
      requireWithin(path, [this.real]);
    }
    return path;
  }

  private wayTo(absolute: string): string {
    return relative(this.real, realPathOf(absolute)).replaceAll(sep, '/');
  }

  /** The name as it stands if that exists; failing that, in another case. */
  private spellingIn(folder: string, name: string): string {
    if (isThere(join(folder, name))) {
      return name;
    }
    const listing = this.listingOf(folder);
    const spelling = listing.get(name.toUpperCase()) ?? name;
    listing.set(name.toUpperCase(), spelling);
    return spelling;
  }

  private listingOf(folder: string): Map<string, string> {
    let listing = this.listings.get(folder);
    if (listing === undefined) {
      const names = existsSync(folder) ? attempt('read', folder, () => readdirSync(folder)) : [];
      listing = new Map(
        names
          .sort()
          .reverse()
          .map((name) => [name.toUpperCase(), name]),
      );
      this.listings.set(folder, listing);
    }
    return listing;
  }
}

/** A link counts, even if it leads nowhere. */
function isThere(path: string): boolean {
  return attempt('use', path, () => lstatSync(path, { throwIfNoEntry: false })) !== undefined;
}
