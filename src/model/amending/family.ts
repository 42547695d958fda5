import { isRequest } from "../asking/records.js";
import { isTaken } from "../grants/chosen-ids.js";
import type { Delegation, Grant } from "../grants/records.js";
import type { Write } from "../write.js";

/* A family is the delegations that one request made, with those that `amend` has added: id, or id/1, id/2 and so on. */

type Memory = Pick<Write, "state" | "history">;

const isMember = (grant: Grant | undefined): grant is Delegation => grant?.kind === "delegation" && !isRequest(grant);
const numberOf = (stem: string, { id }: Grant) => (id === stem ? 1 : Number(id.slice(stem.length + 1)));

/** The live members, in the order of their numbers. */
export function familyOf({ state, history }: Memory, stem: string): Delegation[] {
  const prefix = `${stem}/`;
  const members = [state.grants.get(stem)].filter(isMember);
  for (const grant of state.grants.sequence().after(prefix)) {
    if (!grant.id.startsWith(prefix)) break;
    // An id that somebody chose has a receipt of its own, so nobody can slip a delegation into another's family.
    if (/^[1-9]\d*$/.test(grant.id.slice(prefix.length)) && isMember(grant) && !history.receipt(grant.id))
      members.push(grant);
  }
  return members.sort((a, b) => numberOf(stem, a) - numberOf(stem, b));
}

/** What an id stands for. Where a family has grown out of one delegation, id/1 is that one alone. */
export function meantBy(memory: Memory, id: string): Delegation[] {
  const family = familyOf(memory, id);
  if (family.length > 0 || !id.endsWith("/1")) return family;
  const first = memory.state.grants.get(id.slice(0, -2));
  const isFree = !memory.state.grants.has(id) && !memory.history.endedGrant(id) && !memory.history.receipt(id);
  return isMember(first) && isFree ? [first] : [];
}

/** For an id that stands for nothing live: the grant that a refusal should be about. */
export function lastTraceOf({ state, history }: Memory, id: string): string {
  return !state.grants.has(id) && !history.endedGrant(id) && history.endedGrant(`${id}/1`) ? `${id}/1` : id;
}

/** Gives the ids of new members. */
export function numbering(write: Write, stem: string, members: readonly Delegation[]): () => string {
  let last = members.reduce((most, member) => Math.max(most, numberOf(stem, member) || 1), 1);
  return () => {
    while (isTaken(write, `${stem}/${++last}`));
    return `${stem}/${last}`;
  };
}

/** The PENDING delegation that would widen this one. There is at most one. */
export function amendmentsOf({ state }: Pick<Memory, "state">, { id }: Delegation): Delegation[] {
  return state.grants.where("amends", id) as Delegation[];
}

export function withAmendments(memory: Memory, members: readonly Delegation[]): Delegation[] {
  return members.flatMap((member) => [member, ...amendmentsOf(memory, member)]);
}
