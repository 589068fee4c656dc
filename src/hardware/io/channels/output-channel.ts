/**
 * An output channel. It reads the word at CA, sends its four parcels, and goes on until CA has
 * reached CL. Then it sends Disconnect.
 */
import type { Word } from '../../../base/arithmetic/word.js';
import type { Archive } from '../../../base/formats/archive.js';
import { isWordList } from '../../../base/formats/shape.js';
import { PARCELS_PER_WORD } from '../../../base/isa/address.js';
import { Channel, type ChannelMemory } from './channel.js';

export class OutputChannel extends Channel {
  /** Undefined with no device, when no Resume ever comes and the channel stalls. */
  onTransfer: ((words: Word[]) => void) | undefined;
  /** Whether the device is withholding Resume. */
  isHeld = false;

  /** The transfer so far. The device gets it at Disconnect, and never if it is cut off. */
  private words: Word[] = [];
  private isStalled = false;

  begin(clock: number): void {
    this.requestFrom = clock + 1;
  }

  step(clock: number): void {
    const { onTransfer, words } = this;
    this.nextStep = Infinity;
    if (this.isHeld || onTransfer === undefined) {
      this.isStalled = true;
    } else if (this.isAtLimit) {
      this.finish(clock);
      onTransfer(words);
    } else {
      this.requestFrom = clock;
    }
  }

  resume(clock: number): void {
    if (!this.active && !this.isHeld) {
      this.finish(clock, true);
    }
    this.release(clock);
  }

  release(clock: number): void {
    this.isHeld = false;
    if (this.isStalled) {
      this.isStalled = false;
      this.nextStep = clock + this.parcelTime;
    }
  }

  override persist(archive: Archive): void {
    super.persist(archive);
    this.isHeld = archive.value('isHeld', this.isHeld);
    this.words = archive.value('words', this.words, isWordList);
    this.isStalled = archive.value('isStalled', this.isStalled);
  }

  protected moveWord(clock: number, memory: ChannelMemory, address: number): void {
    this.words.push(memory.read(address));
    this.nextStep = clock + PARCELS_PER_WORD * this.parcelTime;
  }

  protected override stop(): void {
    super.stop();
    this.words = [];
    this.isStalled = false;
  }
}
