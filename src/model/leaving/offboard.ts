import { requirePower } from "../administration/powers.js";
import { named, requireAll } from "../catalogue/names.js";
import { NO_ITEMS, type User } from "../catalogue/records.js";
import { attemptOf } from "../delegating/attempt.js";
import { blankRequest } from "../delegating/delegate.js";
import { blocksAgainstHandover, completeHandover } from "../delegating/handover.js";
import { certain } from "../errors.js";
import { isTaken } from "../grants/chosen-ids.js";
import { endGrant } from "../grants/edits.js";
import { pathOf } from "../grants/path.js";
import { assignedTo, lentTo, standingOf } from "../grants/standing.js";
import { placed, refuse, refuseAny } from "../refusal.js";
import { quote } from "../words.js";
import { each, type Work } from "../work.js";
import type { Handler, Write } from "../write.js";

/** Not random, so that a dry run shows the id that the write then gives. */
function identityOfHeir(write: Write): { id: string; key: number } {
  for (;;) {
    const key = write.draft.nextKey();
    const id = `handover-${key}`;
    if (!isTaken(write, id) && !write.history.receipt(id)) return { id, key };
  }
}

function* handOverAll(write: Write, leaver: User, heir: string, reason: string | null): Work {
  const { state } = write;
  const at = { path: ["successor"], users: [heir] };
  if (heir === leaver.id) refuse("CYCLE", `${quote(heir)} cannot be their own successor; name someone else.`, at);
  if (state.users.get(heir)?.disabled)
    refuse("INVALID", `${quote(heir)} is disabled, so cannot be a successor; enable them, or name someone else.`, at);
  const asking = {
    write,
    request: { ...blankRequest(write), mode: "HANDOVER", reason } as const,
    delegator: standingOf(state, leaver),
    holder: { kind: "USER", id: heir } as const,
  };
  const handovers = assignedTo(state, { kind: "USER", id: leaver.id }).map(
    (held) => attemptOf(asking, { ...NO_ITEMS, roles: [held.role] }, pathOf(state, held), undefined).path,
  );
  const obstacles = handovers.flatMap((path) => blocksAgainstHandover(state, path));
  refuseAny(placed(obstacles, () => ["successor"]));
  if (leaver.disabled && handovers.some(({ root }) => state.grants.where("source", root.id).length > 0))
    write.warnings.push(`What ${quote(leaver.id)} had lent was paused, and works again under ${quote(heir)}.`);
  yield* each(handovers, (path) => {
    completeHandover(write, { ...path, grant: { ...path.grant, ...identityOfHeir(write) } });
  });
}

/** What they lent is left to settling: with no assignment, group or loan, no source reaches them. */
export const offboard: Handler<"offboard"> = function* (write, { user: id, successor, reason }) {
  const { draft, state, now } = write;
  requirePower(write, "locum:admin", "offboard a user");
  requireAll(state, named("users", id, "user"), named("users", successor, "successor"));
  const user = certain(state.users.get(id), "a user");
  if (successor !== null) yield* handOverAll(write, user, successor, reason);
  const holder = { kind: "USER", id } as const;
  yield* each(
    [...assignedTo(state, holder), ...lentTo(state, holder), ...state.grants.where("requests", id)],
    (grant) => {
      const isHeld = grant.holder.id === id;
      endGrant(draft, grant, grant.kind === "assignment" ? "UNASSIGNED" : isHeld ? "REVOKED" : "SOURCE_LOST", now);
    },
  );
  for (const session of state.sessions.where("user", id)) draft.remove("sessions", session.id);
  for (const key of state.keys.where("user", id)) draft.remove("keys", key.id);
  draft.put("users", { ...user, disabled: true, memberOf: [] });
};
