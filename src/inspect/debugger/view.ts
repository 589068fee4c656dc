/** The machine as the running program sees it: its field, its instructions and its names. */
import { octal, type Word } from '../../base/arithmetic/word.js';
import type { Program, ProgramModule, ProgramSymbol } from '../../base/formats/program.js';
import { advance, type ParcelAddress, type WordAddress, wordOf } from '../../base/isa/address.js';
import type { Fetched } from '../../base/isa/decode.js';
import { RequestError } from '../../base/source/request-error.js';
import type { Field } from '../../hardware/cpu/field.js';
import type { Machine } from '../../hardware/machine/machine.js';
import { SourceMap } from '../analysis/source-map.js';
import type { Target } from './target.js';

/** A program is known by this many of its first instructions. */
const TELLING_INSTRUCTIONS = 32;

const UNKNOWN: Program = {
  origin: 0,
  words: new BigUint64Array(),
  start: 0,
  lines: new Map(),
  symbols: [],
};

export class View {
  readonly machine: Machine;

  private readonly maps: readonly SourceMap[];
  private readonly unknown = new SourceMap(UNKNOWN);
  private readonly isOneJob: boolean;

  constructor({ machine, programs, console }: Target) {
    this.machine = machine;
    this.maps = programs.map((program) => new SourceMap(program));
    this.isOneJob = console === undefined;
  }

  get field(): Field {
    return this.machine.probe.field;
  }

  /** The source map of the running program. Under a monitor, that is whichever lies at the base address. */
  get map(): SourceMap {
    const { base } = this.field;
    const running = this.maps.find(({ program }) => this.isOneJob || this.liesAt(program, base));
    return running ?? this.unknown;
  }

  /** The running program's first. */
  get allMaps(): SourceMap[] {
    return [...new Set([this.map, ...this.maps])];
  }

  /** P or, within a routine that has no source, the call of it. */
  get sourceAddress(): ParcelAddress {
    const { map } = this;
    const { p, b } = this.machine.registers;
    const call = advance(b[0], -2);
    return map.lineAt(p) === undefined && map.lineAt(call) !== undefined ? call : p;
  }

  /** The module in hand, whose names come before any other's. */
  get module(): ProgramModule | undefined {
    return this.map.moduleAt(this.sourceAddress);
  }

  /** From a job, a word of the monitor has a negative address. */
  symbol(name: string, module = this.module): ProgramSymbol {
    const [running, ...others] = this.allMaps;
    const own = running.symbol(name, module);
    const monitor = others.find(({ program }) => this.liesAt(program, 0))?.symbol(name);
    if (own === undefined && monitor?.unit === 'word') {
      return { ...monitor, value: monitor.value - BigInt(this.field.base) };
    }
    const symbol = own ?? monitor;
    if (symbol === undefined) {
      throw running.noSuchSymbol(name);
    }
    return symbol;
  }

  /** The debugger may look outside the field, but not outside memory. */
  absolute(address: bigint | number): WordAddress {
    const absolute = BigInt(address) + BigInt(this.field.base);
    if (absolute < 0 || absolute >= this.machine.memoryWords) {
      throw new RequestError(`the address ${formatWordAddress(address)} is outside memory`);
    }
    return Number(absolute);
  }

  read(address: bigint | number): Word {
    return this.machine.read(this.absolute(address));
  }

  /** What would issue from there, which is the buffer's parcel if memory has changed under it. */
  instructionAt(p: ParcelAddress): Fetched {
    const { probe } = this.machine;
    const parcel = (address: ParcelAddress): number => {
      this.absolute(wordOf(address));
      return probe.parcelAt(this.field.absoluteParcel(address));
    };
    const instruction = probe.decode(parcel(p));
    return { p, instruction, m: instruction.parcels === 2 ? parcel(advance(p, 1)) : 0 };
  }

  /** Undefined if P, or the instruction's second parcel, is outside the field. */
  get next(): Fetched | undefined {
    const { p } = this.machine.registers;
    return this.field.holdsParcel(advance(p, 1)) ? this.instructionAt(p) : undefined;
  }

  private liesAt({ lines, words, origin }: Program, base: WordAddress): boolean {
    let count = 0;
    for (const p of lines.keys()) {
      const address = base + wordOf(p);
      if (
        address >= this.machine.memoryWords ||
        this.machine.read(address) !== words[wordOf(p) - origin]
      ) {
        return false;
      }
      if (++count === TELLING_INSTRUCTIONS) {
        break;
      }
    }
    return count > 0;
  }
}

/** With a leading zero, so that it can be typed back. */
export function formatWordAddress(address: bigint | number): string {
  return address < 0 ? `-0${octal(-address)}` : `0${octal(address)}`;
}
