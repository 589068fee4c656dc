/** Stands in for fflate within the command, since fflate spends 10 ms on its tables as it loads. */
import type * as Zlib from 'node:zlib';

/** Only a snapshot needs it, so it is loaded only then. */
function zlib(): typeof Zlib {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require('node:zlib') as typeof Zlib;
}

export function deflateSync(bytes: Uint8Array, { level }: { level: number }): Uint8Array {
  return zlib().deflateRawSync(bytes, { level });
}

export function inflateSync(bytes: Uint8Array, { out }: { out: Uint8Array }): Uint8Array {
  return zlib().inflateRawSync(bytes, { maxOutputLength: out.length });
}
