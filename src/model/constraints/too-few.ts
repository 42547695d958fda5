import { standingsOf } from "../grants/standing.js";
import type { Change } from "../state/change.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { periodAt } from "../time/periods.js";
import { counted, quote } from "../words.js";
import type { Work } from "../work.js";
import type { Write } from "../write.js";
import { claimsOf } from "./claims.js";
import { breachesBySeveral } from "./on-several-people.js";
import { isExempt, type Constraint } from "./records.js";

type Staffed = Constraint<"MAX_HOLDERS"> & { readonly min: number };

/** A role that has fewer holders than a constraint's `min`. */
export interface Shortage {
  readonly constraint: Staffed;
  readonly holders: number;
  readonly message: string;
}

function withMinimum({ constraints }: State): Staffed[] {
  return constraints.where("kind", "MAX_HOLDERS").filter((each): each is Staffed => "min" in each);
}

/** Spares a role with many holders the count. */
function hasPlenty({ grants }: State, constraint: Staffed, now: Instant): boolean {
  const sure = new Set<string>();
  for (const { id, holder, periods } of grants.sequenceWhere("role", constraint.role).after(null)) {
    const counts = holder.kind === "USER" && !isExempt(constraint, holder.id) && periodAt(periods, now);
    if (counts && grants.where("transferFrom", id).length === 0) sure.add(holder.id);
    if (sure.size >= constraint.min) return true;
  }
  return false;
}

/** As `max` counts them, but over all scopes together, and only by grants that are ACTIVE and valid now. */
function* countHolders(state: State, constraint: Staffed, now: Instant): Work<number> {
  const present = (user: string) =>
    standingsOf(state, [user])
      .flatMap((standing) => claimsOf(state, standing, now))
      .filter(({ path, periods }) => path.grant.state === "ACTIVE" && periodAt(periods, now))
      .map((claim) => ({ ...claim, periods: [{ from: now, until: now + 1 }] }));
  const count = { claimsOf: present, scopes: new Set([null]), delegations: true };
  const [overNone] = yield* breachesBySeveral(state, { ...constraint, max: 0, acrossScopes: true }, count, now);
  return overNone?.excess ?? 0;
}

export function* shortages(state: State, now: Instant): Work<Shortage[]> {
  const found: Shortage[] = [];
  for (const constraint of withMinimum(state)) {
    if (hasPlenty(state, constraint, now)) continue;
    const { id, role, min } = constraint;
    const holders = yield* countHolders(state, constraint, now);
    const message = `Role ${quote(role)} has ${counted(holders, "holder")}, and constraint ${quote(id)} asks for at least ${min}. Assign it to someone else.`;
    if (holders < min) found.push({ constraint, holders, message });
  }
  return found;
}

const CAN_TAKE_A_ROLE = new Set<Change["table"]>([
  "users",
  "groups",
  "roles",
  "permissions",
  "abilities",
  "constraints",
]);

function mayLower(change: Change): boolean {
  return change.table === "grants" ? change.before !== null : CAN_TAKE_A_ROLE.has(change.table);
}

/** Tells of each shortage that a write has made or worsened. */
export function* warnOfShortages({ draft, state, now, warnings, onlyAsking }: Write): Work {
  if (onlyAsking || withMinimum(state).length === 0 || !draft.changes().some(mayLower)) return;
  for (const { constraint, holders, message } of yield* shortages(state, now)) {
    const isNew = draft.base.constraints.get(constraint.id) !== constraint;
    if (isNew || holders < (yield* countHolders(draft.base, constraint, now))) warnings.push(message);
  }
}
