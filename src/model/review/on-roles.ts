import type { Catalogue } from "../catalogue/catalogue.js";
import { PermissionSet } from "../catalogue/permission-set.js";
import { NO_ITEMS, type Role } from "../catalogue/records.js";
import { carriedByRole } from "../grants/carried.js";
import type { State } from "../state/state.js";
import { describeItems, listIds, quote } from "../words.js";
import { flatMapped, type Work } from "../work.js";
import type { Found } from "./finding.js";
import { roleGraphOf, type RoleGraph } from "./role-graph.js";

/* Findings that rest on the catalogue alone. Each kind has at most one for a role, however many others it names. */

const ofEachRole = (find: (role: string, graph: RoleGraph) => Omit<Found, "subject"> | undefined) =>
  function* (state: State): Work<Found[]> {
    const graph = yield* roleGraphOf(state);
    return yield* flatMapped(state.roles.ids(), (role) => {
      const found = find(role, graph);
      return found ? [{ ...found, subject: role }] : [];
    });
  };

export const equalRoles = ofEachRole((role, graph) => {
  const roles = graph.equalsOf(role);
  if (roles.length < 2 || roles[0] !== role) return undefined;
  return { roles, message: `Roles ${listIds(roles)} have the same permissions. One of them may be enough.` };
});

export const missingEdges = ofEachRole((role, graph) => {
  const juniors = graph.impliedJuniorsOf(role);
  if (juniors.length === 0) return undefined;
  return {
    roles: [role, ...juniors],
    message: `Role ${quote(role)} has all the permissions of ${describeItems({ roles: juniors })}, and no edge says so. If it is meant to be senior, add to its \`juniors\`.`,
  };
});

export const redundantEdges = ofEachRole((role, graph) => {
  const juniors = graph.redundantJuniorsOf(role);
  if (juniors.length === 0) return undefined;
  return {
    roles: [role, ...juniors],
    message: `Role ${quote(role)} lists ${describeItems({ roles: juniors })}, which it also has through another junior. Its \`juniors\` can be shorter.`,
  };
});

/** One that comes only in an ability cannot be lent alone, and listing one decides its mobility. Neither is redundant. */
function listedInVain({ roles, catalogue }: State, role: Role): PermissionSet {
  const index = catalogue.permissions;
  const inherited = index.withImplied(catalogue.expand({ ...NO_ITEMS, roles: role.juniors }).loose);
  const again = catalogue.ownOf(role.id).loose.sharedWith(inherited);
  if (again.isEmpty) return again;
  return again.minus(index.setOf([...catalogue.below(role.id)].flatMap((id) => roles.get(id)?.immobile ?? [])));
}

function conditionalInVain(catalogue: Catalogue, role: Role): PermissionSet {
  const conditional = catalogue.permissions.setOf(role.conditional.map(({ permission }) => permission));
  return conditional.sharedWith(carriedByRole(catalogue, role.id).unconditional);
}

export function redundantPermissions(state: State): Work<Found[]> {
  const { catalogue } = state;
  return flatMapped(state.roles.all(), (role) => {
    const [listed, conditional] = [listedInVain(state, role), conditionalInVain(catalogue, role)];
    const permissions = catalogue.permissions.idsOf(PermissionSet.union([listed, conditional]));
    if (permissions.length === 0) return [];
    const named = (set: PermissionSet) => describeItems({ permissions: catalogue.permissions.idsOf(set) });
    const sentences = [
      !listed.isEmpty && `Role ${quote(role.id)} lists ${named(listed)}, which it also inherits.`,
      !conditional.isEmpty &&
        `Role ${quote(role.id)} puts a condition on ${named(conditional)}, which it also has outright, so the condition limits nothing.`,
    ];
    return [{ subject: role.id, roles: [role.id], permissions, message: sentences.filter(Boolean).join(" ") }];
  });
}
