/** A DD-19's pack in a sparse host file. */
import crc from 'crc-32';
import { constants, fdatasyncSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import type { Word } from '../../base/arithmetic/word.js';
import {
  checkDiskLabel,
  diskLabel,
  SECTOR_BYTES,
  sectorOffset,
} from '../../base/formats/disk-image.js';
import { bytesOfWords, wordsOfBytes } from '../../base/formats/words.js';
import type { DiskPack } from '../../hardware/io/disk/dd19.js';
import { attempt } from '../files/files.js';
import { lockDisk } from './disk-lock.js';

const CHECKSUM_STRIDE = 1 << 20;

export class DiskFile implements DiskPack {
  readonly writeProtected: boolean;

  private readonly path: string;
  private readonly descriptor: number;
  private readonly warn: (message: string) => void;
  private readonly onFailure: (() => void) | undefined;

  /** Makes the file if there is none. Any file other than a disk image is refused, and kept. */
  constructor(
    path: string,
    writeProtected: boolean,
    warn: (message: string) => void,
    onFailure?: () => void,
  ) {
    const mode = writeProtected ? constants.O_RDONLY : constants.O_RDWR | constants.O_CREAT;
    this.path = path;
    this.writeProtected = writeProtected;
    this.warn = warn;
    this.onFailure = onFailure;
    lockDisk(path, !writeProtected);
    this.descriptor = attempt('use the disk', path, () => openSync(path, mode));

    attempt('use the disk', path, () => {
      if (fstatSync(this.descriptor).size === 0 && !writeProtected) {
        this.writeBytes(0, diskLabel());
      }
      checkDiskLabel(this.readBytes(0, SECTOR_BYTES));
    });
  }

  read(sector: number): Word[] {
    return this.reporting('read', () =>
      wordsOfBytes(this.readBytes(sectorOffset(sector), SECTOR_BYTES)),
    );
  }

  write(sector: number, words: readonly Word[]): void {
    this.reporting('write', () => this.writeBytes(sectorOffset(sector), bytesOfWords(words)));
  }

  /** A snapshot does not hold the pack, but can tell whether it has changed. */
  save(): { checksum: number } {
    const { size } = fstatSync(this.descriptor);
    let checksum = 0;
    for (let offset = 0; offset < size; offset += CHECKSUM_STRIDE) {
      checksum = crc.buf(this.readBytes(offset, CHECKSUM_STRIDE), checksum);
    }
    return { checksum };
  }

  restore({ checksum }: { checksum?: number }): void {
    if (checksum !== this.save().checksum) {
      this.warn(`warning: the disk ${this.path} is not as it was when the snapshot was taken`);
    }
  }

  /** The guest sees only a failed command, so the operator is told the cause. */
  private reporting<Result>(action: string, work: () => Result): Result {
    try {
      return attempt(action, this.path, work);
    } catch (error) {
      this.warn(`error: ${(error as Error).message}`);
      this.onFailure?.();
      throw error;
    }
  }

  private readBytes(offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    readSync(this.descriptor, bytes, 0, length, offset);
    return bytes;
  }

  private writeBytes(offset: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, offset + done);
    }
    fdatasyncSync(this.descriptor);
  }
}
