import {
  formatInstant,
  jsonFault,
  LocumError,
  longerThan,
  parseInstant,
  pathFault,
  plainSetting,
  quote,
  type Instant,
  type JsonObject,
  type ModelLimits,
  type Setting,
} from "../model/index.js";

/** All of a check but who asks for what. Null is the same as left out. */
export interface CheckOptions {
  readonly resource?: { readonly id?: string | null; readonly attrs?: unknown } | null;
  readonly context?: unknown;
  readonly session?: string | null;
  readonly onBehalfOf?: string | null;
  readonly purpose?: string | null;
  readonly via?: string | null;
  readonly at?: string | Date | null;
}

export interface CheckInput extends CheckOptions {
  readonly user: string;
  readonly permission: string;
}

const OPTIONS = new Set(["user", "permission", "resource", "context", "session", "onBehalfOf", "purpose", "via", "at"]);
const NOTHING: JsonObject = {};
const RESOURCE_KEYS = new Set(["id", "attrs"]);

/** A client's clock may be a little behind. Anything earlier would be taken for a question about history. */
const CLOCK_SLACK = 60_000;

/** Text with no character from U+0300 on is in NFC already, and looking for one costs less than normalising. */
const MAY_COMPOSE = /[\u0300-\uffff]/;

export function idOf(value: unknown, name: string): string {
  if (typeof value !== "string") throw new LocumError("INVALID", `\`${name}\` must be text.`);
  return MAY_COMPOSE.test(value) ? value.normalize("NFC") : value;
}

export function optionalId(value: unknown, name: string): string | null {
  return value === undefined || value === null ? null : idOf(value, name);
}

/** A misspelt option would be a restriction that is silently dropped. */
function requireKnownKeys(value: unknown, known: ReadonlySet<string>, name: string): void {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new LocumError("INVALID", `${name} must be an object.`);
  for (const key in value)
    if (!known.has(key)) throw new LocumError("INVALID", `${name} has an unknown key, ${quote(key)}.`);
}

function resourceOf(value: unknown, limits: ModelLimits): string | null {
  const path = optionalId(value, "resource.id");
  if (path === null) return null;
  if (longerThan(path, limits.scopeLength)) {
    throw new LocumError(
      "LIMIT_EXCEEDED",
      `The resource's id is longer than the limit of ${limits.scopeLength} characters.`,
    );
  }
  const fault = pathFault(path);
  if (fault !== undefined) throw new LocumError("INVALID", `The resource's id ${fault}.`);
  return path;
}

function mapOf(value: unknown, name: string, limits: ModelLimits): JsonObject {
  if (value === undefined || value === null) return NOTHING;
  const fault = jsonFault(value, limits);
  if (fault) throw new LocumError(fault.code, `\`${name}\` ${fault.message}.`);
  return value as JsonObject;
}

/** The instant that a check is about. */
export function instantOf(options: CheckOptions | undefined, now: Instant): Instant {
  const at = options?.at ?? null;
  if (at === null) return now;
  const instant = parseInstant(at);
  if (instant === undefined)
    throw new LocumError("INVALID", "`at` must be a date and time with an offset, such as 2030-01-07T09:00:00Z.");
  if (instant < now - CLOCK_SLACK) {
    throw new LocumError(
      "INVALID",
      `\`at\` is in the past, and a check cannot look back; it is now ${formatInstant(now)}.`,
    );
  }
  return Math.max(instant, now);
}

export function settingOf(options: CheckOptions | undefined, now: Instant, limits: ModelLimits): Setting {
  if (options === undefined) return plainSetting(now);
  requireKnownKeys(options, OPTIONS, "A check");
  const resource = options.resource ?? {};
  requireKnownKeys(resource, RESOURCE_KEYS, "`resource`");
  return {
    resource: resourceOf(resource.id, limits),
    attrs: mapOf(resource.attrs, "resource.attrs", limits),
    context: mapOf(options.context, "context", limits),
    session: optionalId(options.session, "session"),
    onBehalfOf: optionalId(options.onBehalfOf, "onBehalfOf"),
    purpose: optionalId(options.purpose, "purpose"),
    now,
  };
}
