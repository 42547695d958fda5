import { isRequest } from "../asking/records.js";
import { isTaken } from "../grants/chosen-ids.js";
import type { Delegation, Grant } from "../grants/records.js";
import type { Write } from "../write.js";

/* A family is the delegations that one request made, with those that `amend` has added: id, or id/1, id/2 and so on. */

type Memory = Pick<Write, "state" | "history">;

const isMember = (grant: Grant | undefined): grant is Delegation => grant?.kind === "delegation" && !isRequest(grant);
const numberOf = (stem: string, { id }: Grant) => (id === stem ? 1 : Number(id.slice(stem.length + 1)));

/** The id of a delegation's family. One that somebody chose for it is its own, so nobody slips into another's family. */
function stemOf({ history }: Memory, { id }: Delegation): string {
  const stem = /^(.+)\/[1-9]\d*$/s.exec(id)?.[1];
  return stem === undefined || history.receipt(id)?.grants.includes(id) ? id : stem;
}

/** The live members, in the order of their numbers. */
function familyOf(memory: Memory, stem: string): Delegation[] {
  const { grants } = memory.state;
  const near = [grants.get(stem)];
  for (const grant of grants.sequence().after(`${stem}/`)) {
    if (!grant.id.startsWith(`${stem}/`)) break;
    near.push(grant);
  }
  return near
    .filter(isMember)
    .filter((grant) => stemOf(memory, grant) === stem)
    .sort((a, b) => numberOf(stem, a) - numberOf(stem, b));
}

/** What an id stands for. Where a family has grown out of one delegation, id/1 is that one alone. */
export function meantBy(memory: Memory, id: string): Delegation[] {
  const { state, history } = memory;
  const named = state.grants.get(id);
  if (isMember(named) && stemOf(memory, named) !== id) return [named];
  const family = familyOf(memory, id);
  if (family.length > 0 || !id.endsWith("/1")) return family;
  const first = state.grants.get(id.slice(0, -2));
  const isFree = !named && !history.endedGrant(id) && !history.receipt(id);
  return isMember(first) && isFree ? [first] : [];
}

/** For an id that stands for nothing live: the grant that a refusal should be about. */
export function lastTraceOf({ state, history }: Memory, id: string): string {
  return !state.grants.has(id) && !history.endedGrant(id) && history.endedGrant(`${id}/1`) ? `${id}/1` : id;
}

/** Gives the ids of new members of this one's family, so that revoking the family takes them too. */
export function numbering(write: Write, member: Delegation): () => string {
  const stem = stemOf(write, member);
  let last = familyOf(write, stem).reduce((most, each) => Math.max(most, numberOf(stem, each)), 1);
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
