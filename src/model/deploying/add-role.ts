import { isAdministrator } from "../administration/powers.js";
import { requireRoleEditor } from "../administration/role-edits.js";
import { named, requireAll } from "../catalogue/names.js";
import { certain } from "../errors.js";
import { sortedIds } from "../ids.js";
import { refuse } from "../refusal.js";
import { quote } from "../words.js";
import type { Handler } from "../write.js";
import { deploy } from "./deploy.js";
import type { Read } from "./document.js";

/** As a MERGE would of the new role, and of each of its seniors with one more junior. */
export const addRole: Handler<"addRole"> = (write, { id, seniors, ...entry }) => {
  const { state } = write;
  if (!isAdministrator(write)) requireRoleEditor(write);
  if (state.roles.has(id)) refuse("ALREADY_EXISTS", `There is a role ${quote(id)} already; choose another id.`);
  requireAll(state, named("roles", seniors, "seniors"));
  const above = seniors.map((senior): Read<"roles"> => {
    const { id: key, ...role } = certain(state.roles.get(senior), "a role");
    const whole = { ...role, juniors: sortedIds([...role.juniors, id]) } as typeof entry;
    return { id: key, path: ["seniors"], raw: undefined, entry: whole, whole };
  });
  return deploy(write, { roles: [{ id, path: [], raw: undefined, entry, whole: entry }, ...above] }, false, []);
};
