import { closure } from "../catalogue/graphs.js";
import { childrenOf } from "../grants/path.js";
import { holderKey, type Grant, type Holder } from "../grants/records.js";
import { grantsHeldBy, lentTo, peopleOf } from "../grants/standing.js";
import type { Change } from "../state/change.js";
import type { State } from "../state/state.js";

/** What to look at again after a change. It may name too much, and never too little. */
export interface Affected {
  readonly everything?: true;
  /** Each with all that is below it. */
  readonly grants: readonly Grant[];
  /** Those whose holdings, constraints or sessions may differ, besides the holders of those grants. */
  readonly holders: readonly Holder[];
}

const NOTHING: Affected = { grants: [], holders: [] };
const user = (id: string): Holder => ({ kind: "USER", id });

/** For people whose standing has changed: what they have borrowed, and all that flows through them. */
function aboutPeople(state: State, holder: Holder): Affected {
  const people = [...peopleOf(state, holder)];
  const grants = people.flatMap((id) => [
    ...lentTo(state, user(id)),
    ...state.grants.where("delegator", id),
    ...state.grants.where("formerMaker", id),
  ]);
  return { grants, holders: people.map(user) };
}

function both(a: Affected, b: Affected): Affected {
  return { grants: a.grants.concat(b.grants), holders: a.holders.concat(b.holders) };
}

/** `state` is one in which the change has been made. */
export function affected(state: State, change: Change): Affected {
  switch (change.table) {
    case "users":
    case "groups": {
      const holder: Holder = { kind: change.table === "users" ? "USER" : "GROUP", id: change.key };
      const orphaned = change.after ? [] : grantsHeldBy(state, holder);
      return both(aboutPeople(state, holder), { grants: orphaned, holders: [] });
    }
    case "grants": {
      const versions = [change.before, change.after].filter((grant) => grant !== null);
      const live = state.grants.get(change.key);
      const holders = versions.flatMap((grant) =>
        grant.kind === "delegation" && grant.mode === "TRANSFER" ? [grant.holder, user(grant.delegator)] : grant.holder,
      );
      const tree = { grants: live ? [live] : childrenOf(state, change.key), holders };
      const assignment = versions.find(({ kind }) => kind === "assignment");
      return assignment ? both(tree, aboutPeople(state, assignment.holder)) : tree;
    }
    case "blocks":
      return [change.before, change.after].reduce(
        (all, block) => (block ? both(all, aboutPeople(state, block.holder)) : all),
        NOTHING,
      );
    case "feedback": {
      const feedback = change.after ?? change.before;
      return feedback ? aboutPeople(state, user(feedback.user)) : NOTHING;
    }
    case "sessions": {
      const session = change.after ?? change.before;
      if (!session) return NOTHING;
      return {
        grants: [],
        holders: [user(session.user), ...state.grants.where("watches", session.user).map(({ holder }) => holder)],
      };
    }
    case "permissions":
    case "abilities":
    case "roles":
    case "delegationRules":
    case "constraints":
    case "adminRules":
      return { ...NOTHING, everything: true };
    case "resources":
    case "keys":
    case "counters":
    case "receipts":
      return NOTHING;
  }
}

/** Collects holders, and tells the people behind them only if asked. */
export class Touched {
  everything = false;
  private readonly holders = new Map<string, Holder>();

  add(holders: Iterable<Holder>): void {
    if (!this.everything) for (const holder of holders) this.holders.set(holderKey(holder), holder);
  }

  users(state: State): Set<string> {
    if (this.everything) return new Set(state.users.ids());
    return new Set([...this.holders.values()].flatMap((holder) => [...peopleOf(state, holder)]));
  }
}

/** The users whose holdings these changes may have altered. Undefined if that could be anyone. */
export function usersAffected(state: State, changes: readonly Change[]): Set<string> | undefined {
  const touched = new Touched();
  const tops = new Set<Grant>();
  for (const change of changes) {
    const { everything, grants, holders } = affected(state, change);
    if (everything) return undefined;
    touched.add(holders);
    for (const grant of grants) tops.add(grant);
  }
  touched.add(
    Array.from(
      closure(tops, ({ id }) => childrenOf(state, id)),
      ({ holder }) => holder,
    ),
  );
  return touched.users(state);
}
