import { isExempt, type Constraint } from "../constraints/records.js";
import { refusal, type Refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import { listIds, quote } from "../words.js";
import type { Write } from "../write.js";
import { deedOf, type Use } from "./records.js";

type Separation = Constraint<"SEPARATE_ON_RESOURCE">;

export function separationsOnResource({ constraints }: State): Separation[] {
  return constraints.where("kind", "SEPARATE_ON_RESOURCE") as Separation[];
}

export function separationsOver(state: State, permission: string): Separation[] {
  return separationsOnResource(state).filter(({ permissions }) => permissions.includes(permission));
}

function breachesOf({ state, history }: Write, use: Use, separation: Separation): Refusal[] {
  const { id, permissions, max, concurrent } = separation;
  const { resource } = use;
  if (resource === null) {
    const message = `Constraint ${quote(id)} counts uses of ${quote(use.permission)} by resource, so \`resource.id\` is required.`;
    return [refusal("INVALID", message, { constraint: id, path: ["resource"] })];
  }
  const isDone = (deed: string) =>
    state.uses.sequenceWhere("deed", deed).size !== 0 || (!concurrent && history.wasDone(deed));
  return use.actors.flatMap((person) => {
    if (isExempt(separation, person)) return [];
    const used = permissions.filter((each) => each === use.permission || isDone(deedOf(resource, each, person)));
    if (used.length <= max) return [];
    const how = `${concurrent ? "be using" : "have used"} ${listIds(used)} on ${quote(resource)}`;
    const message = `${quote(person)} would ${how}, in person or through a deputy, and constraint ${quote(id)} allows ${max} of them.`;
    return refusal("CONSTRAINT_VIOLATED", message, {
      constraint: id,
      path: ["permission"],
      users: [person],
      permissions: used,
    });
  });
}

/** The separations on one resource that a use would break, for its user or for anyone upstream. */
export function separationFaults(write: Write, use: Use): Refusal[] {
  return separationsOver(write.state, use.permission).flatMap((separation) => breachesOf(write, use, separation));
}
