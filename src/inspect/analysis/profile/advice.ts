/**
 * The biggest losses of a run, in plain words, with what to try.
 *
 * Not every hold is a loss. Waiting for a chain slot is the price of chaining, a second parcel
 * cannot be helped, and a unit that is nearly always busy is doing all that it can.
 */
import type { ParcelAddress } from '../../../base/isa/address.js';
import { type Fetched, type Instruction, targetOf } from '../../../base/isa/decode.js';
import type { Unit } from '../../../base/isa/spec.js';
import { BLOCK_WORDS, BUFFER_COUNT } from '../../../base/model/sizes.js';
import { counted, grouped, percent } from '../../../base/source/wording.js';
import type { Hold, HoldCause } from '../../../hardware/cpu/timing/holds.js';
import { awaited, missedSlot, type Placer } from '../explain.js';
import type { SourceMap } from '../source-map.js';
import { type Counts, isBehindVector, type Wait } from './counts.js';

const MOST_LOSSES = 5;
/** As shares of the run: a loss that is worth naming, and a unit that sets the pace. */
const LEAST_LOSS = 0.02;
const SATURATED = 0.75;
const SHORT_VECTOR = 24;

export interface Loss {
  cause: HoldCause | 'stride';
  resource?: string;
  p: ParcelAddress;
  clocks: number;
  /** What happened. */
  message: string;
  /** What to try. */
  advice: string;
}

export function adviceFrom(counts: Counts, map: SourceMap): Loss[] {
  const place: Placer = (p) => map.place(p);
  const losses = [
    ...[...counts.waits.values()].flatMap((wait) => lossOfWait(wait, counts, place) ?? []),
    ...strideLosses(counts, place),
    ...fetchLoss(counts, place),
  ];
  return merged(losses)
    .filter(({ clocks }) => clocks >= LEAST_LOSS * counts.clocks)
    .sort((a, b) => weightOf(b) - weightOf(a) || a.p - b.p)
    .slice(0, MOST_LOSSES)
    .map((loss) => ({ ...loss, message: `${loss.message}: ${counted(loss.clocks, 'CP')} in all` }));
}

/** Waiting for a vector to pass counts half, since the machine is at least doing that. */
function weightOf({ cause, resource, clocks }: Loss): number {
  return cause !== 'stride' && isBehindVector({ cause, resource }) ? clocks / 2 : clocks;
}

export function remarksFrom({ units, memory, vectors, waits, clocks }: Counts): string[] {
  const busy = [
    ...Array.from(units, ([unit, operations]) => [`The ${unit} unit`, operations] as const).sort(),
    ['Memory', memory.clocks] as const,
  ];
  const remarks = busy
    .filter(([, used]) => used >= SATURATED * clocks)
    .map(([name, used]) => `${name} was busy in ${percent(used, clocks)} of all CPs.`);

  const calls = [...waits.values()].filter(
    ({ example }) => example.cause === 'exchange' && example.by,
  );
  if (total(calls, 'clocks') >= LEAST_LOSS * clocks) {
    remarks.push(
      `${counted(total(calls, 'times'), 'system call')} took ${counted(total(calls, 'clocks'), 'CP')}.`,
    );
  }

  const mean = vectors.elements / vectors.instructions;
  if (mean < SHORT_VECTOR) {
    remarks.push(
      `Vectors had ${mean.toFixed(1)} elements on average, and each pays the start-up of one of 64.`,
    );
  }
  return remarks;
}

/** The copies of a macro's line are one loss to its author. */
function merged(losses: readonly Loss[]): Loss[] {
  const byMessage = new Map<string, Loss>();
  for (const loss of losses.toSorted((a, b) => a.p - b.p)) {
    const earlier = byMessage.get(loss.message);
    byMessage.set(loss.message, {
      ...(earlier ?? loss),
      clocks: (earlier?.clocks ?? 0) + loss.clocks,
    });
  }
  return [...byMessage.values()];
}

function lossOfWait({ p, example, clocks }: Wait, counts: Counts, place: Placer): Loss | undefined {
  const { cause, resource, by } = example;
  const advice = adviceFor(example, p, counts);
  if (advice === undefined) {
    return undefined;
  }
  if (by !== undefined && (cause === 'branch' || cause === 'block-transfer')) {
    const message = `${awaited(example, place(by.p))} held up what came next`;
    return { cause, p: by.p, clocks, message, advice };
  }
  const event =
    cause === 'missed-chain-slot'
      ? missedSlot(example, p, place)
      : `waited for ${awaited(example, by && place(by.p))}`;
  return { cause, resource, p, clocks, message: `${place(p)} ${event}`, advice };
}

/** Undefined for a hold that is no loss, or whose loss is counted elsewhere. */
function adviceFor(hold: Hold, p: ParcelAddress, counts: Counts): string | undefined {
  const { cause, resource = '', by } = hold;
  const culprit = by && counts.site(by.p);
  const isSaturated = (used = 0): boolean => used >= SATURATED * counts.clocks;
  if (culprit !== undefined && culprit.slowClocks > 0) {
    return undefined;
  }
  switch (cause) {
    case 'register':
      return registerAdvice(
        resource,
        counts.site(p).fetched?.instruction,
        culprit?.fetched?.instruction,
      );
    case 'missed-chain-slot':
      return `Have it ready to issue when the first element of ${resource} arrives.`;
    case 'unit':
      return isSaturated(counts.units.get(resource as Unit))
        ? undefined
        : 'Put work for another unit between the two.';
    case 'memory':
      return isSaturated(counts.memory.clocks)
        ? undefined
        : 'Memory serves one transfer at a time. Put other work first, or keep the data in registers.';
    case 'result-path':
      return 'Only one result a CP can enter those registers. Change the order.';
    case 'bank':
      return 'A bank takes one reference in 4 CPs. Space the references out, or move the data.';
    case 'branch':
      return branchAdvice(culprit?.fetched);
    case 'block-transfer':
      return 'Nothing issues during a block transfer. Move fewer registers.';
    default:
      return undefined;
  }
}

function branchAdvice(branch: Fetched | undefined): string {
  if (branch?.instruction.code === '007ijkm' || branch?.instruction.kind === 'jump to B') {
    return 'Put a small routine in line, as a macro does.';
  }
  return branch !== undefined && targetOf(branch.instruction, branch.m) > branch.p
    ? 'Let the common case fall through, or use a mask in place of the branch.'
    : 'Do more in each pass: unroll the loop, or use vector instructions.';
}

function registerAdvice(register: string, waiter?: Instruction, culprit?: Instruction): string {
  if (waiter?.kind === 'conditional branch') {
    return `A branch needs ${register} 2 CPs early. Work it out sooner, and put other work after it.`;
  }
  if (!/^V\d/.test(register)) {
    return 'Put independent work between the two.';
  }
  const number = Number(register[1]);
  const culpritWritesIt = culprit?.spec.result === 'Vi' && culprit.i === number;
  if (!waiter?.vectorReads.includes(number)) {
    return 'Use another V register for the result.';
  }
  return culpritWritesIt
    ? 'This instruction cannot chain. Issue other work first, and come back to it later.'
    : 'Only one instruction at a time can read a V register. Put other work between, or use a copy.';
}

function strideLosses({ sites }: Counts, place: Placer): Loss[] {
  return [...sites.values()]
    .filter(({ slowClocks }) => slowClocks > 0)
    .map(({ p, slowClocks, pace }) => ({
      cause: 'stride',
      p,
      clocks: slowClocks,
      message: `${place(p)} moved a word only every ${pace} CPs, because its stride kept meeting a busy bank`,
      advice:
        'Make the stride odd, as by adding a row to the array. A slow load cannot chain either.',
    }));
}

/** Only code that was fetched again and again, and not for the sake of its system calls. */
function fetchLoss({ waits }: Counts, place: Placer): Loss[] {
  const ofCause = (cause: HoldCause): Wait[] =>
    [...waits.values()].filter(({ example }) => example.cause === cause && !example.resource);

  const repeated = ofCause('fetch').filter(({ times }) => times > 1);
  const fetches = total(repeated, 'times');
  if (fetches <= BUFFER_COUNT * total(ofCause('exchange'), 'times')) {
    return [];
  }
  const [{ p }] = repeated.sort((a, b) => b.clocks - a.clocks || a.p - b.p);
  const message = `the same code was fetched from memory ${grouped(fetches)} times, as at ${place(p)}`;
  const advice = `The buffers hold ${BUFFER_COUNT} blocks of ${BLOCK_WORDS} words. Keep a loop, and what it calls, within that many.`;
  return [{ cause: 'fetch', p, clocks: total(repeated, 'clocks'), message, advice }];
}

function total(waits: readonly Wait[], name: 'times' | 'clocks'): number {
  return waits.reduce((sum, wait) => sum + wait[name], 0);
}
