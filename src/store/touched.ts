import { isObject, namesAGrant, touchedBy } from "../model/index.js";
import type { Event } from "./event.js";

export function grantNamedBy(command: string, input: unknown): string | undefined {
  return namesAGrant(command) && isObject(input) && typeof input.id === "string"
    ? input.id.normalize("NFC")
    : undefined;
}

/** The grants and users by which an event can be found. */
export function touchedIds(event: Event): Record<"grants" | "users", Set<string>> {
  const { actor, actedAs, actingFor = null, command, input, changes } = event;
  const users = new Set([actor, actedAs, actingFor].filter((user) => user !== null));
  const named = grantNamedBy(command, input);
  const grants = new Set(named === undefined ? [] : [named]);
  for (const change of changes) {
    const touched = touchedBy(change);
    for (const id of touched.grants) grants.add(id);
    for (const id of touched.users) users.add(id);
  }
  return { grants, users };
}
