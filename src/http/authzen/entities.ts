import { isObject, LocumError } from "../../model/index.js";

// The parts of an AuthZEN request. The protocol has unknown fields ignored, and null is the same as left out.

export type Fields = Record<string, unknown>;

/** A subject or a resource, as a search names the kind that it looks for. */
export interface Kind {
  readonly type: string;
  readonly properties: Fields | undefined;
}

export interface Entity extends Kind {
  readonly id: string;
}

export interface Action {
  readonly name: string;
  readonly properties: Fields | undefined;
}

export const invalid = (message: string) => new LocumError("INVALID", message);

export function optionalObject(value: unknown, name: string): Fields | undefined {
  if (value === undefined || value === null) return undefined;
  if (isObject(value)) return value;
  throw invalid(`\`${name}\` must be an object.`);
}

function object(value: unknown, name: string): Fields {
  const found = optionalObject(value, name);
  if (found) return found;
  throw invalid(`\`${name}\` is missing.`);
}

export function text(value: unknown, name: string): string {
  if (value === undefined || value === null) throw invalid(`\`${name}\` is missing.`);
  if (typeof value !== "string" || value === "") throw invalid(`\`${name}\` must be a string, and not an empty one.`);
  if (!value.isWellFormed()) throw invalid(`\`${name}\` is not well-formed Unicode.`);
  return value.normalize("NFC");
}

export function readKind(value: unknown, name: "subject" | "resource"): Kind {
  const { type, properties } = object(value, name);
  return { type: text(type, `${name}.type`), properties: optionalObject(properties, `${name}.properties`) };
}

export function readEntity(value: unknown, name: "subject" | "resource"): Entity {
  const { type, properties } = readKind(value, name);
  return { type, properties, id: text(object(value, name).id, `${name}.id`) };
}

export function readAction(value: unknown): Action {
  const { name, properties } = object(value, "action");
  return { name: text(name, "action.name"), properties: optionalObject(properties, "action.properties") };
}
