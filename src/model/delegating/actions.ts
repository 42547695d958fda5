import { allows } from "../execute.js";
import type { Delegation } from "../grants/records.js";
import type { State } from "../state/state.js";
import { formatInstant } from "../time/instant.js";
import { since } from "../time/periods.js";
import type { Work } from "../work.js";
import type { Circumstances } from "../write.js";

/** The commands whose `id` names a delegation, sorted. */
const ACTIONS = ["accept", "approve", "changeValidity", "decline", "relinquish", "revoke", "shrinkPath"] as const;

/** Those that would not be refused as they stand with no further terms, and for `changeValidity` with no more time. */
export function* actionsOn(state: State, { id, periods }: Delegation, circumstances: Circumstances): Work<string[]> {
  const validity = {
    periods: since(periods, circumstances.now).map(({ from, until }) => ({
      from: formatInstant(from),
      until: until === null ? null : formatInstant(until),
    })),
  };
  const found: string[] = [];
  for (const name of ACTIONS) {
    const input = name === "changeValidity" ? { id, validity } : { id };
    if (yield* allows(state, { name, input }, { ...circumstances, onlyAsking: true })) found.push(name);
    yield;
  }
  return found;
}
