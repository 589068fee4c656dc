/**
 * Work as the fragment of a link, which a browser never sends to the server.
 *
 *     w1.  and then, in base64url:
 *     the length of the work's JSON, the CRC-32 of the rest (4 bytes each), the JSON deflated
 */
import crc from 'crc-32';
import { deflateSync, inflateSync } from 'fflate';
import { FormatError, joinBytes, viewOf } from '../../base/formats/words.js';
import { grouped } from '../../base/source/wording.js';
import { LONGEST_SOURCE, readWork, type Work, writeWork } from './work.js';

const VERSION = 1;
const HEADER = { length: 0, checksum: 4, bytes: 8 };

/** In characters. Every current browser takes this much, though mail may break it. */
export const LONGEST_LINK = 60_000;
/** In bytes, with room for JSON's escapes. */
const LONGEST_CONTENT = 2 * LONGEST_SOURCE;

/** Throws a FormatError if it would be too long. */
export function writeLink(work: Work): string {
  const json = new TextEncoder().encode(writeWork(work));
  const body = deflateSync(json, { level: 9 });
  const header = new Uint8Array(HEADER.bytes);
  viewOf(header).setUint32(HEADER.length, json.length);
  viewOf(header).setInt32(HEADER.checksum, crc.buf(body));

  const fragment = `w${VERSION}.${toBase64(joinBytes([header, body]))}`;
  checkLength(fragment, json.length);
  return fragment;
}

/** The fragment comes without its #. Throws a FormatError. */
export function readLink(fragment: string): Work {
  checkLength(fragment, 0);
  const [, version, base64] = /^w(\d{1,4})\.(.*)$/s.exec(fragment) ?? [];
  if (Number(version) > VERSION) {
    throw new FormatError(`it is of version ${version}, which needs a later cray1`);
  }
  const bytes = Number(version) === VERSION ? fromBase64(base64) : new Uint8Array();
  const body = bytes.subarray(HEADER.bytes);
  if (body.length === 0 || viewOf(bytes).getInt32(HEADER.checksum) !== crc.buf(body)) {
    throw new FormatError('it is damaged or cut short');
  }
  const length = viewOf(bytes).getUint32(HEADER.length);
  checkLength(fragment, length);
  return readWork(new TextDecoder().decode(inflate(body, length)));
}

function checkLength(fragment: string, contentBytes: number): void {
  if (fragment.length > LONGEST_LINK) {
    const sizes = `${grouped(fragment.length)} characters, and the most is ${grouped(LONGEST_LINK)}`;
    throw new FormatError(`it is too long: ${sizes}`);
  }
  if (contentBytes > LONGEST_CONTENT) {
    throw new FormatError(`it is too long: it holds ${grouped(contentBytes)} bytes`);
  }
}

/** Never makes more than `length` bytes, whatever the data says. */
function inflate(body: Uint8Array, length: number): Uint8Array {
  try {
    return inflateSync(body, { out: new Uint8Array(length) });
  } catch {
    throw new FormatError('it is damaged');
  }
}

function toBase64(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Empty if it is not base64. */
function fromBase64(text: string): Uint8Array {
  try {
    const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
    return Uint8Array.from(binary, (character) => character.charCodeAt(0));
  } catch {
    return new Uint8Array();
  }
}
