import { isTrue } from "../expression/expression.js";
import type { Path } from "../grants/path.js";
import { person, recipient } from "../grants/prerequisite.js";
import { reachesUser } from "../grants/reach.js";
import type { Delegation, Quorum } from "../grants/records.js";
import { peopleOf } from "../grants/standing.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";

/* The long form of a rule's `approver`: which holders of the role count, and how many of them it takes. */

/** A rule, or a delegation with what its rule asked when it was made. */
interface Asker {
  readonly approver: string | null;
  readonly quorum?: Quorum;
}

export function approvalsNeeded({ approver, quorum }: Asker): number {
  return approver === null ? 0 : (quorum?.count ?? 1);
}

/** Whether the approval that one asks for would always satisfy the other too. */
export function asksAtLeast(one: Asker, other: Asker): boolean {
  if (other.approver === null) return true;
  const where = other.quorum?.where ?? null;
  return (
    one.approver === other.approver &&
    approvalsNeeded(one) >= approvalsNeeded(other) &&
    (where === null || where === one.quorum?.where)
  );
}

/** For a group or role, it must hold with each person whom the delegation reaches as `to`. */
export function meetsApproverWhere(state: State, path: Path<Delegation>, user: string): boolean {
  const { quorum, holder, maker } = path.grant;
  const where = quorum?.where ?? null;
  if (where === null) return true;
  const holdsFor = (to: () => string) =>
    isTrue(where, "approval", {
      approver: person(state, user),
      delegator: person(state, maker),
      get to() {
        return recipient(state, to());
      },
    });
  if (holder.kind === "USER") return holdsFor(() => holder.id);

  // A group can be large, and most conditions never look at its members. No id is empty, so this `to` is nobody.
  const to = { isRead: false };
  const holdsForNobody = holdsFor(() => {
    to.isRead = true;
    return "";
  });
  const reached = to.isRead ? [...peopleOf(state, holder)].filter((id) => reachesUser(state, path, id)) : [];
  return reached.length > 0 ? reached.every((id) => holdsFor(() => id)) : holdsForNobody;
}

/** The operator is null, and counts as one person. */
export function hasApproved({ quorum }: Delegation, caller: string | null): boolean {
  return quorum?.given.some(({ by }) => by === caller) ?? false;
}

/** What one more approval changes in a delegation. */
export function approvedBy(
  { quorum }: Delegation,
  by: string | null,
  at: Instant,
): Pick<Delegation, "approval" | "quorum"> {
  if (!quorum) return { approval: "GIVEN" };
  const given = [...quorum.given, { by, at }];
  return { approval: given.length < quorum.count ? "AWAITED" : "GIVEN", quorum: { ...quorum, given } };
}
