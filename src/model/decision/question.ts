import type { User } from "../catalogue/records.js";
import type { Variables } from "../expression/variables.js";
import type { Rights } from "../grants/carried.js";
import type { JsonObject } from "../json.js";
import type { Instant } from "../time/instant.js";

/** The setting of a check, apart from who asks for what. */
export interface Setting {
  readonly resource: string | null;
  readonly attrs: JsonObject;
  readonly context: JsonObject;
  readonly session: string | null;
  readonly onBehalfOf: string | null;
  readonly purpose: string | null;
  readonly now: Instant;
}

/** Whether one of some expressions is true. */
export type Meets = (expressions: readonly string[], seen: Variables["decision"]) => boolean;

/** Whether a user may use a permission or, for administration, holds a role. */
export interface Question {
  readonly user: User;
  /** Empty when a role is asked about. */
  readonly permission: string;
  /** The permission's bit, or the role's id. */
  readonly right: number | string;
  readonly setting: Setting;
  /** Stands in for running the conditions, when the question is about every resource or every instant. */
  readonly meets?: Meets;
}

const NOTHING: JsonObject = {};

export function plainSetting(now: Instant, resource: string | null = null): Setting {
  return { resource, attrs: NOTHING, context: NOTHING, session: null, onBehalfOf: null, purpose: null, now };
}

export function includes(rights: Rights, right: Question["right"]): boolean {
  return typeof right === "number" ? rights.permissions.has(right) : rights.roles.has(right);
}
