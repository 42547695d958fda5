import { isRequest } from "../asking/records.js";
import { blocksOnUser } from "../blocks/loss.js";
import type { Block } from "../blocks/records.js";
import { groupsOf } from "../catalogue/groups.js";
import { approvalFault } from "../delegating/consent.js";
import { madeOrProxied, pathOf } from "../grants/path.js";
import { reachesUser } from "../grants/reach.js";
import { isUser, type Grant } from "../grants/records.js";
import { lackOfAuthorityToRevoke } from "../revoking/authority.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import type { Actor } from "./powers.js";
import { lackOfAuthority, onContent } from "./rules.js";

/**
 * Whether the last grant of a path, given root first, is a user's business: it reaches them, they are upstream of it,
 * or they could approve or revoke it. One that has ended stays the business of those upstream and of its holder.
 */
export function concerns(
  state: State,
  user: string,
  path: readonly Grant[],
  now: Instant,
  actingFor: string | null = null,
): boolean {
  const last = path.at(-1);
  if (!last) return false;
  if (path.some((grant) => grant.kind === "delegation" && madeOrProxied(grant, user))) return true;
  const grant = state.grants.get(last.id);
  if (!grant) {
    if (last.kind === "delegation" && last.excluded.includes(user)) return false;
    return isUser(last.holder, user) || (last.holder.kind === "GROUP" && groupsOf(state, user).has(last.holder.id));
  }
  if (isRequest(grant)) return isUser(grant.holder, user);
  if (reachesUser(state, pathOf(state, grant), user)) return true;
  if (grant.kind === "assignment" || state.users.get(user)?.disabled !== false) return false;
  const actor = { state, caller: user, actingFor, now };
  const live = pathOf(state, grant);
  const couldApprove = grant.state === "PENDING" && grant.approver !== null && approvalFault(actor, live) === undefined;
  return couldApprove || lackOfAuthorityToRevoke(actor, live, null).length === 0;
}

/** Whether a block is a user's business: it is on them, they made it, or they could have. */
export function blockConcerns(actor: Actor & { readonly caller: string }, block: Block): boolean {
  const { state, caller } = actor;
  if (block.createdBy === caller || blocksOnUser(state, caller).some(({ id }) => id === block.id)) return true;
  return lackOfAuthority(actor, onContent(actor, "unblock", { ...block, content: block })).length === 0;
}
