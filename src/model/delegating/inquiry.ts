import { LocumError } from "../errors.js";
import type { Holder, HolderKind } from "../grants/records.js";
import { Refused, type Refusal, type RefusalCode } from "../refusal.js";

/* For the questions that are answered by trying requests. */

/** No id is empty, so this recipient has nothing that a requirement or a block could object to. */
export function anyone(kind: HolderKind = "USER"): Holder {
  return { kind, id: "" };
}

const ERRORS: Partial<Record<RefusalCode, LocumError["code"]>> = {
  INVALID: "INVALID",
  NOT_FOUND: "NOT_FOUND",
  NOT_AUTHORIZED: "FORBIDDEN",
};

/** Refusals that are all about the question make it an error, and not one with an empty answer. */
export function requireAskable(refusals: readonly Refusal[]): void {
  const [first] = refusals;
  const code = first && ERRORS[first.code];
  if (code && refusals.every((each) => each.code in ERRORS)) throw new LocumError(code, first.message);
}

/** Undefined if it is refused, unless that is an error. */
export function inquire<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    requireAskable(error.refusals);
    return undefined;
  }
}
