import { PermissionSet } from "../catalogue/permission-set.js";
import { isNothing, nameRights, rightsWithout } from "../grants/carried.js";
import type { Refusal } from "../refusal.js";
import { activeFor, activeRights } from "../sessions/active.js";
import { describeGrant, describeItems, quote } from "../words.js";
import type { Attempt } from "./attempt.js";
import { pathToItems } from "./item-faults.js";

/**
 * What `fromActive` has against a request, as the end of a sentence that begins with the rule. A source that is active
 * as one of its junior roles is active for that role alone.
 */
export function inactiveAtSource({ write: { state }, path }: Attempt): [string, Partial<Refusal>] | undefined {
  const { catalogue } = state;
  const { grant, source } = path;
  const only = `lets ${quote(grant.delegator)} pass on only what they have active`;
  const active = activeFor(state, grant.delegator)
    .filter((each) => each.path.grant.id === source.grant.id)
    .map((each) => activeRights(catalogue, each));
  if (active.length === 0) {
    const remedy = `they must first activate ${describeGrant(source.grant)} in a session`;
    return [`${only}; ${remedy}`, { path: ["source"], users: [grant.delegator] }];
  }
  const inactive = rightsWithout(grant.mode === "HANDOVER" ? source.carried : path.carried, {
    roles: new Set(active.flatMap(({ roles }) => [...roles])),
    permissions: PermissionSet.union(active.map(({ permissions }) => permissions)),
  });
  if (isNothing(inactive)) return undefined;
  return [
    `${only}, and ${describeItems(nameRights(catalogue, inactive))} is not; activate that too, or leave it out`,
    { path: pathToItems(grant), permissions: catalogue.permissions.idsOf(inactive.permissions) },
  ];
}
