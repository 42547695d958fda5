import { childrenOf } from "../grants/path.js";
import { holderKey, type Grant, type Holder } from "../grants/records.js";
import { grantsHeldBy, lentTo, peopleOf } from "../grants/standing.js";
import type { Change } from "../state/change.js";
import type { State } from "../state/state.js";
import { each, finish, type Work } from "../work.js";

/** What to look at again after a change. It may name too much, and never too little. */
export interface Affected {
  readonly everything?: true;
  /** Each with all that is below it. */
  readonly grants: readonly Grant[];
  /** Those whose holdings, constraints or sessions may differ, besides the holders of those grants. */
  readonly holders: readonly Holder[];
}

const user = (id: string): Holder => ({ kind: "USER", id });

/** For people whose standing has changed: what they have borrowed, and all that flows through them. */
function* aboutPeople(state: State, holder: Holder): Generator<Affected> {
  for (const id of peopleOf(state, holder)) {
    const through = [...state.grants.where("delegator", id), ...state.grants.where("formerMaker", id)];
    yield { grants: [...lentTo(state, user(id)), ...through], holders: [user(id)] };
  }
}

/** It comes in parts, since a group can be large. `state` is one in which the change has been made. */
export function* affected(state: State, change: Change): Generator<Affected> {
  switch (change.table) {
    case "users":
    case "groups": {
      const holder: Holder = { kind: change.table === "users" ? "USER" : "GROUP", id: change.key };
      yield* aboutPeople(state, holder);
      if (!change.after)
        yield { grants: [...grantsHeldBy(state, holder), ...state.grants.where("requests", change.key)], holders: [] };
      return;
    }
    case "grants": {
      const versions = [change.before, change.after].filter((grant) => grant !== null);
      const live = state.grants.get(change.key);
      const holders = versions.flatMap((grant) =>
        grant.kind === "delegation" && grant.mode === "TRANSFER" ? [grant.holder, user(grant.delegator)] : grant.holder,
      );
      yield { grants: live ? [live] : childrenOf(state, change.key), holders };
      const amendments = state.grants.where("amends", change.key);
      if (amendments.length > 0) yield { grants: amendments, holders: [] };
      const assignment = versions.find(({ kind }) => kind === "assignment");
      if (assignment) yield* aboutPeople(state, assignment.holder);
      return;
    }
    case "blocks":
      for (const block of [change.before, change.after]) if (block) yield* aboutPeople(state, block.holder);
      return;
    case "feedback": {
      const feedback = change.after ?? change.before;
      if (feedback) yield* aboutPeople(state, user(feedback.user));
      return;
    }
    case "sessions": {
      const session = change.after ?? change.before;
      if (!session) return;
      const watchers = state.grants.where("watches", session.user).map(({ holder }) => holder);
      yield { grants: [], holders: [user(session.user), ...watchers] };
      return;
    }
    case "permissions":
    case "abilities":
    case "roles":
    case "delegationRules":
    case "constraints":
    case "adminRules":
    case "usageRules":
    case "settings":
    case "disclosures":
      yield { everything: true, grants: [], holders: [] };
      return;
    // A check reads what is spent from the state, so no holding rests on these.
    case "uses":
    case "spendings":
    case "fulfilments":
      return;
    default:
      change.table satisfies "resources" | "templates" | "templateUses" | "purposes" | "keys" | "counters" | "receipts";
  }
}

/** Collects holders, and tells the people behind them only if asked. */
export class Touched {
  everything = false;
  private readonly holders = new Map<string, Holder>();

  add(holders: Iterable<Holder>): void {
    if (!this.everything) for (const holder of holders) this.holders.set(holderKey(holder), holder);
  }

  *users(state: State): Work<Iterable<string>> {
    if (this.everything) return state.users.ids();
    const users = new Set<string>();
    yield* each(this.holders.values(), (holder) => {
      for (const id of peopleOf(state, holder)) users.add(id);
    });
    return users;
  }
}

/** The users whose holdings these changes may have altered. Undefined for anyone, or after `most` steps. */
export function usersAffected(state: State, changes: readonly Change[], most: number): Set<string> | undefined {
  if (changes.length > most) return undefined;
  const touched = new Touched();
  const below = new Set<Grant>();
  let steps = 0;
  for (const change of changes) {
    for (const { everything, grants, holders } of affected(state, change)) {
      if (everything || ++steps > most) return undefined;
      touched.add(holders);
      for (const grant of grants) below.add(grant);
    }
  }
  for (const { id, holder } of below) {
    if (below.size > most) return undefined;
    touched.add([holder]);
    for (const child of childrenOf(state, id)) below.add(child);
  }
  return new Set(finish(touched.users(state)));
}
