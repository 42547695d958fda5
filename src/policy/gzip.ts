import { constants, gunzipSync } from "node:zlib";

/** Tables and JSON shrink about 20 times, and gzip can do no better than 1,030. */
const GREATEST_RATIO = 200;
/** So much of a file is tried first, and what it may unpack to is allowed to any file. */
const SAMPLE = 64 * 1024;

export const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

export class GzipBomb extends Error {
  override readonly name = "GzipBomb";

  constructor() {
    super(`it unpacks to over ${GREATEST_RATIO} times its size, like a gzip bomb; if it is sound, unpack it first`);
  }
}

/** @throws GzipBomb, or zlib's errors, which are a RangeError past `largest` bytes. */
export function gunzip(bytes: Buffer, largest: number): Buffer {
  const unpack = (part: Buffer, finishFlush: number) => {
    const plausible = Math.max(part.length, SAMPLE) * GREATEST_RATIO;
    try {
      return gunzipSync(part, { finishFlush, maxOutputLength: Math.min(plausible, largest) });
    } catch (error) {
      throw error instanceof RangeError && plausible < largest ? new GzipBomb() : error;
    }
  };
  if (bytes.length > SAMPLE) unpack(bytes.subarray(0, SAMPLE), constants.Z_SYNC_FLUSH);
  return unpack(bytes, constants.Z_FINISH);
}
