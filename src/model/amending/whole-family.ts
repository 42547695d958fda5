import { countItems, type Items } from "../catalogue/records.js";
import { waitsFor } from "../delegating/consent.js";
import { settle } from "../endings/settle.js";
import { pathOf } from "../grants/path.js";
import type { Delegation, Grant } from "../grants/records.js";
import { peopleOf } from "../grants/standing.js";
import { without } from "../ids.js";
import type { Request } from "../input/requests.js";
import { refuse, refuseAny } from "../refusal.js";
import { lackOfAuthorityToRevoke } from "../revoking/authority.js";
import { revoke } from "../revoking/revoke.js";
import { notCarried } from "../revoking/subtraction.js";
import { describeItems, listIds, quote } from "../words.js";
import type { Work } from "../work.js";
import type { Done, Handler, Write } from "../write.js";
import { lastTraceOf, meantBy, withAmendments } from "./family.js";
import { itemsWithout } from "./terms.js";

type Answer = (write: Write, request: Request<"accept">) => Done;
type Revocation = Request<"revoke">;

/** As much of a revocation as concerns one member. Undefined if none of it does. */
function shareOf({ state }: Write, member: Delegation, request: Revocation): Revocation | undefined {
  const { holder, id } = member;
  const only =
    request.only && itemsWithout(request.only, notCarried(state.catalogue, pathOf(state, member), request.only));
  const users = request.users && without(request.users, without(request.users, peopleOf(state, holder)));
  if ((only && countItems(only) === 0) || users?.length === 0) return undefined;
  return { ...request, id, only, users: holder.kind === "USER" ? null : users };
}

function requireAllFound(write: Write, members: readonly Delegation[], request: Revocation): void {
  const { state } = write;
  const none = `None of the delegations of ${quote(request.id)}`;
  const lacking = members.reduce<Items | null>(
    (left, member) => left && notCarried(state.catalogue, pathOf(state, member), left),
    request.only,
  );
  if (lacking && countItems(lacking) > 0)
    refuse("NOT_HELD", `${none} carries ${describeItems(lacking)}; name only what they carry.`, { path: ["only"] });
  const outsiders = members.reduce((left, { holder }) => without(left, peopleOf(state, holder)), request.users ?? []);
  if (outsiders.length > 0) refuse("NOT_HELD", `${none} is to ${listIds(outsiders, "or")}.`, { path: ["users"] });
}

function* revokeEach(write: Write, members: readonly Delegation[], request: Revocation): Work {
  const { draft, state, now } = write;
  for (const member of members) {
    refuseAny(lackOfAuthorityToRevoke(write, pathOf(state, member), request.dependency));
    yield;
  }
  requireAllFound(write, members, request);
  const stem = request.blockId ?? write.newId();
  const stillHeld = new Set<Grant>();
  let blocks = 0;
  for (const { id } of members) {
    const member = state.grants.get(id);
    const share = member?.kind === "delegation" ? shareOf(write, member, request) : undefined;
    if (!share) continue;
    const blockId = request.resilience === "NEGATIVE" ? `${stem}/${++blocks}` : request.blockId;
    yield* revoke(write, { ...share, blockId }) ?? [];
    write.afterSettling.push(() => {
      for (const grant of write.stillHeldVia ?? []) stillHeld.add(grant);
      write.stillHeldVia = [...stillHeld];
    });
    // The next may look at what rested on this one.
    draft.cause = "SETTLING";
    yield* settle(draft, now);
    draft.cause = "COMMAND";
  }
}

/** `revoke`, of one delegation or of all that an id stands for. */
export const revokeFamily: Handler<"revoke"> = (write, request) => {
  const members = meantBy(write, request.id);
  const [first] = members;
  if (members.length > 1 || (first && first.id !== request.id)) return revokeEach(write, members, request);
  return revoke(write, { ...request, id: lastTraceOf(write, request.id) });
};

/** Consent that names a delegation which needs none, or a family, is for what waits among them and their amendments. */
export function onWhatWaits(answer: Answer): Answer {
  return function* (write, request) {
    const { state } = write;
    const isWaiting = state.grants.get(request.id)?.state === "PENDING";
    const members = isWaiting ? [] : withAmendments(write, meantBy(write, request.id));
    const waiting = members.filter((member) => member.state === "PENDING");
    const theirs = waiting.filter((member) => waitsFor(write, pathOf(state, member)));
    for (const { id } of theirs.length > 0 ? theirs : [waiting[0] ?? members[0] ?? request])
      yield* answer(write, { ...request, id }) ?? [];
  };
}
