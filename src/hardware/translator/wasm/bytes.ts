/** A growing list of bytes, with the variable-length numbers (LEB128) of the binary format. */

export class ByteWriter {
  length = 0;

  private buffer = new Uint8Array(256);

  get bytes(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  byte(value: number): void {
    this.reserve(1);
    this.buffer[this.length++] = value;
  }

  append(bytes: readonly number[]): void {
    for (let n = 0; n < bytes.length; n++) {
      this.byte(bytes[n]);
    }
  }

  unsigned(value: number): void {
    let rest = value;
    while (rest >= 0x80) {
      this.byte(rest | 0x80);
      rest >>>= 7;
    }
    this.byte(rest);
  }

  signed(value: number): void {
    let rest = value;
    while (rest < -0x40 || rest >= 0x40) {
      this.byte(rest | 0x80);
      rest >>= 7;
    }
    this.byte(rest & 0x7f);
  }

  signedLong(value: bigint): void {
    let rest = value;
    while (rest < -0x40n || rest >= 0x40n) {
      this.byte(Number(rest & 0x7fn) | 0x80);
      rest >>= 7n;
    }
    this.byte(Number(rest & 0x7fn));
  }

  /** Names here are ASCII. */
  name(text: string): void {
    this.list([...text], (character) => this.byte(character.charCodeAt(0)));
  }

  list<Item>(items: readonly Item[], write: (item: Item) => void): void {
    this.unsigned(items.length);
    items.forEach(write);
  }

  sized(bytes: Uint8Array): void {
    this.unsigned(bytes.length);
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  private reserve(count: number): void {
    if (this.length + count > this.buffer.length) {
      const larger = new Uint8Array(2 * (this.length + count));
      larger.set(this.buffer);
      this.buffer = larger;
    }
  }
}
