import { itemsOf, NO_ITEMS } from "../catalogue/records.js";
import { allows } from "../execute.js";
import type { Grant } from "../grants/records.js";
import type { State } from "../state/state.js";
import { formatInstant } from "../time/instant.js";
import { since } from "../time/periods.js";
import type { Work } from "../work.js";
import type { Circumstances } from "../write.js";

/** The commands whose `id` names a grant, sorted. */
const ACTIONS = [
  "accept",
  "amend",
  "approve",
  "changeValidity",
  "decline",
  "relinquish",
  "revoke",
  "shrinkPath",
] as const;

/** Those that would not be refused as they stand with no further terms, and so with nothing added. */
export function* actionsOn(state: State, grant: Grant, circumstances: Circumstances): Work<string[]> {
  const { id, periods } = grant;
  const validity = {
    periods: since(periods, circumstances.now).map(({ from, until }) => ({
      from: formatInstant(from),
      until: until === null ? null : formatInstant(until),
    })),
  };
  const add = grant.kind === "delegation" ? itemsOf(grant) : NO_ITEMS;
  const found: string[] = [];
  for (const name of ACTIONS) {
    const input = name === "changeValidity" ? { id, validity } : name === "amend" ? { id, add } : { id };
    if (yield* allows(state, { name, input }, { ...circumstances, onlyAsking: true })) found.push(name);
    yield;
  }
  return found;
}
