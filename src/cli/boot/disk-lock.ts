/**
 * Keeps two processes from using one disk image, unless both only read it. Node has no call to lock a
 * file, so each user puts a file beside the image, and then looks for any other's. That way two who
 * start together cannot both miss each other, and the file of a process that has died is harmless.
 */
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { UsageError } from '../exit.js';
import { realPathOf } from '../files/file-guard.js';
import { succeeds } from '../files/files.js';
import { onTermination } from '../host/signals.js';

/** After the image's name: whether it writes, its number, and its host. */
const LOCK_NAME = /^\.(rw|ro)-(\d+)-(.+)\.lock$/;

export function lockDisk(path: string, writes: boolean): void {
  const image = realPathOf(path);
  const host = hostname().replace(/[^\w.-]/g, '_');
  const own = `${image}.${writes ? 'rw' : 'ro'}-${process.pid}-${host}.lock`;
  // In a folder that cannot be written, it can still see the others.
  if (succeeds(() => writeFileSync(own, ''))) {
    const unlock = (): void => rmSync(own, { force: true });
    process.on('exit', unlock);
    onTermination(unlock);
  }

  const [folder, name] = [dirname(image), basename(image)];
  const names: string[] = [];
  succeeds(() => names.push(...readdirSync(folder).filter((each) => each.startsWith(name))));
  for (const other of names) {
    const [, mode, pid, where] = LOCK_NAME.exec(other.slice(name.length)) ?? [];
    const lock = join(folder, other);
    if (mode === undefined || (where === host && Number(pid) === process.pid)) {
      continue;
    }
    if (where === host && !isRunning(Number(pid))) {
      succeeds(() => rmSync(lock));
    } else if (writes || mode === 'rw') {
      throw new UsageError(
        `the disk ${path} is in use by process ${pid} on ${where}. If it is not, delete the lock ${lock}`,
      );
    }
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    // It is another user's.
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
