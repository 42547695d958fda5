import type { Catalogue } from "../catalogue/catalogue.js";
import type { Role } from "../catalogue/records.js";
import { without } from "../ids.js";
import { same } from "../json.js";
import { placed, refuse, refuseAny, type InputPath } from "../refusal.js";
import type { State } from "../state/state.js";
import { listIds, quote } from "../words.js";
import type { Write } from "../write.js";
import { forbidGain } from "./no-gain.js";
import { describeCaller, type Actor } from "./powers.js";
import { isMobileIn } from "./role-contents.js";
import { holderFault, lackOfAuthority, ONLY_IMMOBILE, requireAuthority, type Authority } from "./rules.js";

/*
 * EDIT_ROLES. A new role only gives a name to a part of what each of its seniors has, so adding one changes nobody's
 * permissions. Authority is that of the state before the write.
 */

const EDIT = { kind: "EDIT_ROLES", scope: null, byOneRule: true } as const;

type PathTo = (role: string) => InputPath;

const asBefore = (write: Write): Actor => ({ ...write, state: write.draft.base });

/** Asked before the input is looked at. */
export function requireRoleEditor(write: Write): void {
  requireAuthority(write, { ...EDIT, action: "change roles", within: () => true });
}

function isTop(catalogue: Catalogue, { rule: { over }, roles }: Authority, role: string): boolean {
  if ("range" in over) return role === over.range.senior;
  return ![...catalogue.above(role)].some((senior) => senior !== role && roles.has(senior));
}

export function requireOverRemovedRoles(write: Write, removed: Iterable<string>, pathTo: PathTo): void {
  const actor = asBefore(write);
  for (const id of removed) {
    const lack = lackOfAuthority(actor, {
      ...EDIT,
      action: `remove role ${quote(id)}`,
      within: (roles) => roles.has(id),
      unfit: (authority) =>
        (isTop(actor.state.catalogue, authority, id) && "has it as its top role") ||
        (!authority.rule.mobile && ONLY_IMMOBILE),
      unmet: holderFault(actor, "id", { kind: "ROLE", id }, null, true),
    });
    refuseAny(placed(lack, () => pathTo(id)));
  }
}

/** What a role lists, and a senior did not have as freely: mobile, on no other condition, and outside an ability. */
function newTo(base: State, senior: string, role: Role): string[] {
  const { catalogue } = base;
  const index = catalogue.permissions;
  const had = catalogue.expand({ roles: [senior], abilities: [], permissions: [] });
  const loose = index.withImplied(had.loose);
  const hadFreely = (id: string) =>
    index.includes(loose, id) && isMobileIn(base, senior, { permission: id, ability: null });
  const hadOn = (id: string, when: string) =>
    had.conditional.some((way) => way.when === when && index.includes(way.permissions, id));
  return [
    ...role.permissions.filter((id) => !hadFreely(id)),
    ...role.abilities.filter((id) => !isMobileIn(base, senior, { permission: null, ability: id })),
    ...role.conditional.flatMap(({ permission: id, when }) => (hadFreely(id) || hadOn(id, when) ? [] : id)),
    ...role.juniors.filter((id) => base.roles.has(id) && !catalogue.below(senior).has(id)),
  ];
}

function requireOverNewRole(write: Write, role: Role, path: InputPath): void {
  const { state, draft } = write;
  const { base } = draft;
  const { catalogue } = state;
  const mayNot: (why: string) => never = (why) =>
    refuse("NOT_AUTHORIZED", `${describeCaller(write)} may not add role ${quote(role.id)}: ${why}.`, { path });
  // The nearest roles above it that were there before; a write may add several, one below another.
  const seniors = [...catalogue.above(role.id)]
    .filter((id) => !base.roles.has(id))
    .flatMap((id) => state.roles.where("junior", id).map((senior) => senior.id))
    .filter((id) => base.roles.has(id));
  if (seniors.length === 0)
    mayNot("without locum:admin it must go below a role; use `addRole`, or list it among that role's `juniors`");

  const neighbours = [...seniors, ...role.juniors.filter((id) => base.roles.has(id))];
  const givesMobile =
    role.permissions.some((id) => !role.immobile.includes(id)) ||
    role.abilities.some((id) => !role.immobileAbilities.includes(id));
  const lack = lackOfAuthority(asBefore(write), {
    ...EDIT,
    action: `add role ${quote(role.id)} next to ${listIds(new Set(neighbours))}`,
    within: (roles) => neighbours.every((id) => roles.has(id)),
    unfit: ({ rule }) => givesMobile && !rule.mobile && ONLY_IMMOBILE,
  });
  refuseAny(placed(lack, () => path));

  if (catalogue.permissionsOf(role.id).meets(catalogue.permissions.builtIn))
    mayNot("it would have a built-in permission, which takes locum:admin");
  for (const senior of seniors) {
    const gained = newTo(base, senior, role);
    if (gained.length === 0) continue;
    mayNot(
      `it may have only what ${quote(senior)} already has, mobile and as freely, and ${listIds(gained)} would be more`,
    );
  }
}

/** All that may change in a role that stays: it gains new roles as juniors, and loses those removed or now below them. */
function onlyMakesRoom({ state, draft: { base } }: Write, before: Role, after: Role): boolean {
  const gained = without(after.juniors, before.juniors);
  const below = state.catalogue.belowAny(gained);
  return (
    same({ ...before, juniors: null }, { ...after, juniors: null }) &&
    gained.every((id) => !base.roles.has(id)) &&
    without(before.juniors, after.juniors).every((id) => !state.roles.has(id) || below.has(id))
  );
}

/** Asked once the roles stand as the write would have them. */
export function requireOverWrittenRoles(write: Write, pathTo: PathTo): void {
  for (const change of write.draft.changes()) {
    if (change.table !== "roles" || !change.after) continue;
    const { before, after, key } = change;
    if (!before) requireOverNewRole(write, after, pathTo(key));
    else if (!onlyMakesRoom(write, before, after)) {
      const rest = "EDIT_ROLES adds and removes roles, and to replace one takes locum:admin";
      refuse("NOT_AUTHORIZED", `${describeCaller(write)} may not change role ${quote(key)}; ${rest}.`, {
        path: pathTo(key),
      });
    }
  }
  forbidGain(write);
}
