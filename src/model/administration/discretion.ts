import { lastTraceOf, meantBy, withAmendments } from "../amending/family.js";
import { blocksOnUser } from "../blocks/loss.js";
import type { Grant } from "../grants/records.js";
import type { CommandName } from "../input/requests.js";
import type { Refusal } from "../refusal.js";
import type { History } from "../state/history.js";
import { quote } from "../words.js";
import { describeCaller, powersOf, type Actor } from "./powers.js";
import { concerns } from "./readers.js";

/** The commands whose `id` may stand for several delegations. */
const ON_A_FAMILY = ["accept", "approve", "decline", "revoke", "amend"];
/** The commands whose `id` names a grant that exists. */
const ON_A_GRANT = new Set([...ON_A_FAMILY, "relinquish", "shrinkPath", "changeValidity"]);

export const namesAGrant = (command: string) => ON_A_GRANT.has(command);

type Asker = Actor & { readonly caller: string; readonly history: History };

/** The part of a request that can name someone else's grant or block. */
interface Aimed {
  readonly id?: string | null;
  readonly source?: string | null;
  readonly grant?: string | null;
}

/** An ended source would have to be fetched, so the path stops short of it, and errs towards saying less. */
function isWithheld({ state, caller, actingFor = null, now }: Asker, grant: Grant): boolean {
  const path = [grant];
  for (const below of path) {
    const source = below.kind === "delegation" ? state.grants.get(below.source) : undefined;
    if (source) path.push(source);
  }
  return !concerns(state, caller, path.reverse(), now, actingFor);
}

function withheldIn(asker: Asker, name: CommandName, request: Aimed): string | undefined {
  const { state, history, caller } = asker;
  if (name === "liftBlock") {
    const block = state.blocks.get(request.id ?? "");
    const isKnown = !block || block.createdBy === caller || blocksOnUser(state, caller).includes(block);
    return isKnown ? undefined : `block ${quote(block.id)}`;
  }
  const id = namesAGrant(name) ? request.id : (request.source ?? request.grant);
  // Of a live grant that they would draw on, a caller is told only that they do not hold it.
  if (!id || (!namesAGrant(name) && state.grants.has(id))) return undefined;
  const family = ON_A_FAMILY.includes(name) ? withAmendments(asker, meantBy(asker, id)) : [];
  const named = family.length > 0 ? family : [state.grants.get(id) ?? history.endedGrant(lastTraceOf(asker, id))];
  return named.some((grant) => grant && isWithheld(asker, grant)) ? `grant ${quote(id)}` : undefined;
}

/**
 * Refusals as their caller may read them. A message explains itself by the holder, delegator, rule and state of what it
 * was aimed at, so one about a thing that the caller may not read keeps its code and loses its words.
 */
export function discreetly(
  actor: Actor & { readonly history: History },
  name: CommandName,
  request: object,
  refusals: readonly Refusal[],
): readonly Refusal[] {
  const { state, caller, actingFor = null, now } = actor;
  if (caller === null) return refusals;
  const thing = withheldIn({ ...actor, caller }, name, request);
  if (thing === undefined || (actingFor === null && powersOf(state, caller, now).has("locum:read"))) return refusals;
  const message = `${describeCaller(actor)} cannot do that with ${thing}, which is not theirs. To be told more of it takes locum:read.`;
  const told = refusals.map(({ code, rule, path }) => ({
    code,
    message,
    ...(rule && { rule }),
    ...(path && { path }),
  }));
  return [...new Map(told.map((each) => [JSON.stringify(each), each])).values()];
}
