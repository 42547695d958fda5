import { createCipheriv, createDecipheriv, createHash } from "node:crypto";
import { LocumError } from "../../model/index.js";

/** One block, of a position and zeros. It is a plain permutation, so the mode does not matter. */
const CIPHER = "aes-256-ecb";
const BYTES = { block: 16, position: 6 };

/**
 * Cursors of a tenant's log. Positions in the clear would let a reader count the events that are withheld from them, so
 * they are enciphered under the tenant's origin, which every server has.
 */
export class Cursors {
  private readonly key: Buffer;

  constructor(origin: string) {
    this.key = createHash("sha256").update(`events ${origin}`).digest();
  }

  at(position: number): string {
    const block = Buffer.alloc(BYTES.block);
    block.writeUIntBE(position, 0, BYTES.position);
    return createCipheriv(CIPHER, this.key, null).setAutoPadding(false).update(block).toString("base64url");
  }

  positionOf(cursor: string): number {
    const block = createDecipheriv(CIPHER, this.key, null).setAutoPadding(false).update(cursor, "base64url");
    const position = block.length === BYTES.block ? block.readUIntBE(0, BYTES.position) : undefined;
    if (position !== undefined && this.at(position) === cursor) return position;
    throw new LocumError("INVALID", "`after` is not a cursor of this list. Pass the `endCursor` of one of its pages.");
  }
}
