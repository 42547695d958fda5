import { groupsOf } from "../catalogue/groups.js";
import { hierarchyFaults } from "../catalogue/hierarchies.js";
import { named, namedHolder, requireAll } from "../catalogue/names.js";
import { certain } from "../errors.js";
import type { Holder } from "../grants/records.js";
import { assignmentsOfRole, peopleOf } from "../grants/standing.js";
import { sortedIds, without } from "../ids.js";
import { invalidAt } from "../input/faults.js";
import { jsonFault, same } from "../json.js";
import { refuse, refuseAny } from "../refusal.js";
import type { Draft } from "../state/draft.js";
import type { State } from "../state/state.js";
import { describeHolder, quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { isAdministrator, requirePower } from "./powers.js";

/** Everyone who is assigned a built-in permission, in any scope and at any time. */
function empowered(state: State): string[] {
  return state.catalogue.rolesWithBuiltIns
    .flatMap((role) => assignmentsOfRole(state, role))
    .flatMap(({ holder }) => [...peopleOf(state, holder)]);
}

/** A directory feed writes people, but not itself and no administrator, and it makes none. */
export function requireDirectory(write: Write): void {
  requirePower(write, "locum:directory", "write users, groups or memberships");
  if (isAdministrator(write)) return;
  const { base, state } = write.draft;
  write.guards.push(() => {
    const entry = (then: State, user: string) => [then.users.get(user) ?? null, sortedIds(groupsOf(then, user))];
    const touched = [...empowered(base), ...empowered(state)].find(
      (user) => !same(entry(base, user), entry(state, user)),
    );
    if (touched === undefined) return;
    const who = `${quote(touched)}, who is or would be assigned a built-in permission`;
    refuse("NOT_AUTHORIZED", `This would change the record or the groups of ${who}; that takes locum:admin.`, {
      users: [touched],
    });
  });
}

/** Puts a user or a group into a group, or takes it out. False if nothing had to change. */
export function setMembership(draft: Draft, member: Holder, group: string, belongs: boolean): boolean {
  const table = member.kind === "USER" ? "users" : "groups";
  const record = draft.state[table].get(member.id);
  if (!record || record.memberOf.includes(group) === belongs) return false;
  const memberOf = belongs ? sortedIds([...record.memberOf, group]) : without(record.memberOf, [group]);
  draft.put(table, { ...record, memberOf });
  return true;
}

export const addMember: Handler<"addMember"> = (write, { group, member }) => {
  requireDirectory(write);
  requireAll(write.state, named("groups", group, "group"), namedHolder(member, "member"));
  setMembership(write.draft, member, group, true);
  if (member.kind === "GROUP") refuseAny(hierarchyFaults(write.state, "groups", write.limits));
};

export const removeMember: Handler<"removeMember"> = (write, { group, member }) => {
  requireDirectory(write);
  requireAll(write.state, named("groups", group, "group"), namedHolder(member, "member"));
  if (!setMembership(write.draft, member, group, false)) {
    refuse("NOT_FOUND", `Group ${quote(group)} does not have ${describeHolder(member)} as a direct member.`, {
      users: member.kind === "USER" ? [member.id] : [],
    });
  }
};

export const updateUser: Handler<"updateUser"> = (write, request) => {
  const { draft, state, limits } = write;
  requireDirectory(write);
  requireAll(state, named("users", request.id, "id"));
  const user = certain(state.users.get(request.id), "a user");
  const { name = user.name, attrs: given } = request;
  const isRemoved = (key: string) => given !== null && Object.hasOwn(given, key) && given[key] === null;
  const attrs = Object.fromEntries(Object.entries({ ...user.attrs, ...given }).filter(([key]) => !isRemoved(key)));
  const fault = given && jsonFault(attrs, limits);
  if (fault) refuseAny([invalidAt(["attrs"], `together with those already there ${fault.message}`, fault.code)]);
  draft.put("users", { ...user, name, attrs, disabled: request.disabled ?? user.disabled });
};
