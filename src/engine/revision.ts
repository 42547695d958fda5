import { randomBytes } from "node:crypto";
import { LocumError } from "../model/index.js";

/** A place in one history. The token tells it from the same number in a history that a restore has lost. */
export interface Revision {
  readonly revision: number;
  readonly token: string;
}

const TOKEN_BYTES = 12;
/** Asking for random bytes costs the same for one token as for hundreds. */
let unused = Buffer.alloc(0);

export function newToken(): string {
  if (unused.length === 0) unused = randomBytes(256 * TOKEN_BYTES);
  const token = unused.toString("hex", 0, TOKEN_BYTES);
  unused = unused.subarray(TOKEN_BYTES);
  return token;
}

export function formatRevision({ revision, token }: Revision): string {
  return `${revision}-${token}`;
}

export function parseRevision(text: unknown): Revision {
  const [, revision, token] = (typeof text === "string" && /^(0|[1-9]\d{0,14})-([0-9a-f]{24})$/.exec(text)) || [];
  if (revision === undefined || token === undefined) {
    throw new LocumError("INVALID", "That is no revision. Pass one as a write or a check returned it.");
  }
  return { revision: Number(revision), token };
}
