import { LocumError } from "../model/index.js";
import { FORMAT, newerFormat, type Head, type Store } from "../store/index.js";
import type { Limits, Logger } from "./types.js";
import type { Tally } from "./vitals.js";

export const DEFAULT_TENANT = "default";

/** What the parts of one engine share. */
export interface Surroundings {
  readonly store: Store;
  readonly limits: Limits;
  readonly maxStaleness: number;
  readonly maxTenantIdle: number;
  /** Milliseconds for which events are kept. Undefined is for ever. */
  readonly retention: number | undefined;
  readonly tally: Tally;
  readonly log: Logger;
  /** Why the engine no longer answers, once it does not. */
  halted: LocumError | undefined;
}

export function noSuchTenant(id: string): LocumError {
  return new LocumError("NOT_FOUND", `There is no tenant ${JSON.stringify(id.slice(0, 100))}.`);
}

/** Stops the whole engine at a head of a newer format: it might allow what a field that it cannot see forbids. */
export function checkFormat(around: Surroundings, { format }: Head): void {
  if (format <= FORMAT) return;
  const error = newerFormat(format);
  if (!around.halted) around.log.error({ format }, error.message);
  throw (around.halted = error);
}

export function mustBeRunning({ halted }: Surroundings): void {
  if (halted) throw new LocumError(halted.code, halted.message);
}

export function hasCode(error: unknown, ...codes: LocumError["code"][]): error is LocumError {
  return error instanceof LocumError && codes.includes(error.code);
}

/** Does some work for each of a list until the engine halts. One that fails holds up no other, and is thrown at the end. */
export async function forEachInTurn<T>(
  around: Surroundings,
  list: readonly T[],
  work: (each: T) => Promise<void>,
): Promise<void> {
  const failures: unknown[] = [];
  for (const each of list) {
    if (around.halted) return;
    await work(each).catch((error: unknown) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
}
