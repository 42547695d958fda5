import type { CheckOptions, Resource, Snapshot } from "../../engine/index.js";
import type { Asker } from "../asker.js";
import { text, type Action, type Entity, type Fields, type Kind } from "./entities.js";

// AuthZEN's words in Locum's and, for the results of a search, back again.

/** The values of `subject.type` that stand for a user, unless a setting names others. */
export const SUBJECT_TYPES: readonly string[] = ["user", "identity"];

export interface Inquiry extends Asker {
  readonly subjectTypes: ReadonlySet<string>;
}

export function permissionOf(snapshot: Snapshot, type: string, name: string): string {
  const typed = `${type}:${name}`;
  return snapshot.permission(typed) ? typed : name;
}

/** The actions that stand for these permissions. A type with permissions of its own has none of another type's. */
export function actionsOf(snapshot: Snapshot, type: string, permissions: readonly string[]): string[] {
  const prefix = `${type}:`;
  const hasItsOwn = snapshot.state.permissions.ids().some((id) => id.startsWith(prefix));
  return permissions.flatMap((permission) => {
    if (permission.startsWith(prefix) && permission !== prefix) return permission.slice(prefix.length);
    const isForeign = hasItsOwn ? permission.includes(":") : permission.startsWith("locum:");
    return isForeign || permissionOf(snapshot, type, permission) !== permission ? [] : permission;
  });
}

/** A path has no segment `.` or `..`, which percent-encoding would otherwise leave as they are. */
function segment(value: string): string {
  if (/^[\w-]+$/.test(value)) return value;
  return value === "." || value === ".." ? "%2E".repeat(value.length) : encodeURIComponent(value);
}

function decoded(value: string): string {
  try {
    return decodeURIComponent(value).normalize("NFC");
  } catch {
    return value;
  }
}

const plainPath = (type: string, id: string) => `${segment(type)}/${segment(id)}`;

export function resourceOf({ type, id, properties }: Entity): { id: string; attrs: Fields } {
  const path = properties?.path ?? null;
  return {
    id: path === null ? plainPath(type, id) : text(path, "resource.properties.path"),
    attrs: properties ? { ...properties, id, type } : { id, type },
  };
}

/** How a client would name a stored resource, if it is of this type: by its path, or else by its attributes. */
export function entityOf({ id: path, attrs }: Resource, type: string) {
  const cut = path.lastIndexOf("/");
  const id = decoded(path.slice(cut + 1));
  if (plainPath(type, id) === path) return { type, id };
  if (attrs.type !== type && (cut < 0 || path.slice(0, cut) !== type)) return undefined;
  const stated = typeof attrs.id === "string" || typeof attrs.id === "number" ? String(attrs.id) : "";
  return { type, id: stated || id, properties: { path } };
}

export interface Occasion {
  readonly subject: Kind;
  readonly action?: Action;
  readonly context: Fields | undefined;
}

/** All of a check but its user, permission and resource. */
export function optionsOf({ onBehalfOf }: Asker, { subject, action, context }: Occasion): CheckOptions {
  if (subject.properties) context = { ...context, subject: subject.properties };
  if (action?.properties) context = { ...context, action: action.properties };
  return { context, onBehalfOf, purpose: typeof context?.purpose === "string" ? context.purpose : null };
}
