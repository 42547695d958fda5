import { endGrant, exclude } from "../grants/edits.js";
import type { Delegation } from "../grants/records.js";
import { same } from "../json.js";
import { refuse } from "../refusal.js";
import type { Draft } from "../state/draft.js";
import { contains } from "../time/periods.js";
import { quote } from "../words.js";
import type { Write } from "../write.js";
import { contentOf } from "./terms.js";
import { widening } from "./widening.js";

/*
 * An amendment is a PENDING delegation that shows an ACTIVE one as it would be with more content. It waits for consent
 * and counts for constraints as any other does, while the one that it amends works as before.
 */

/** With all consent given, its content goes to the delegation that it amends. */
export function mergeIfAmendment(write: Write, id: string): void {
  const { draft, state, now } = write;
  const amendment = state.grants.get(id);
  if (amendment?.kind !== "delegation" || amendment.amends === undefined) return;
  const { amends } = amendment;
  const outdated = () =>
    refuse(
      "CONFLICT",
      `Delegation ${quote(amends)} has changed since this was offered; its delegator must amend it again.`,
    );
  const target = state.grants.get(amends);
  const fits = target?.kind === "delegation" && target.source === amendment.source && target.rule === amendment.rule;
  if (!fits) return outdated();
  for (const record of widening(state, target, contentOf(amendment)) ?? outdated()) draft.put("grants", record);
  exclude(draft, target, amendment.excluded);
  endGrant(draft, amendment, "MERGED", now);
  write.refusesBreachOf = () => true;
  write.afterSettling.push(() => {
    if (!state.grants.has(amends)) outdated();
  });
}

/**
 * It lapses once what it amends has ended, or has other content or more time, so that consent never undoes a revocation
 * or gives what was not checked.
 */
export function hasLapsed({ base, state }: Draft, { id, amends }: Delegation): boolean {
  if (amends === undefined) return false;
  const [was, is] = [base.grants.get(amends), state.grants.get(amends)];
  if (is?.kind !== "delegation") return true;
  if (!base.grants.has(id) || was?.kind !== "delegation") return false;
  return !same(contentOf(was), contentOf(is)) || !contains(was.periods, is.periods);
}
