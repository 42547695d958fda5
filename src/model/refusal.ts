export const REFUSAL_CODES = [
  "INVALID",
  "NOT_FOUND",
  "ALREADY_EXISTS",
  "IN_USE",
  "CONFLICT",
  "TOO_MANY_ENDED",
  "LIMIT_EXCEEDED",
  "CYCLE",
  "NOT_AUTHORIZED",
  "NOT_HELD",
  "NOT_DELEGABLE",
  "ABILITY_INDIVISIBLE",
  "NO_RULE",
  "PREREQUISITE_UNMET",
  "NOT_QUALIFIED",
  "NOT_TRUSTED",
  "SCOPE_EXCEEDS_SOURCE",
  "VALIDITY_EXCEEDS_SOURCE",
  "DEPTH_EXCEEDED",
  "WIDTH_EXCEEDED",
  "DURATION_EXCEEDED",
  "ALREADY_TRANSFERRED",
  "BLOCKED",
  "CONSTRAINT_VIOLATED",
  "NOT_IN_FORCE",
  "ACTIVATIONS_USED_UP",
  "DEPENDENCY_UNMET",
  "DENIED",
  "OBLIGATION_UNMET",
  "ALLOWANCE_USED_UP",
  "FULL",
] as const;
export type RefusalCode = (typeof REFUSAL_CODES)[number];

/** Keys and list positions that lead to a value in a command's input. */
export type InputPath = readonly (string | number)[];

export interface Refusal {
  readonly code: RefusalCode;
  readonly message: string;
  readonly rule?: string;
  readonly constraint?: string;
  /** Where the fault is. In a policy it begins with `document`. */
  readonly path?: InputPath;
  /** The people at fault whom the message names, and no others: it may be all that the caller learns of a group. */
  readonly users?: readonly string[];
  readonly permissions?: readonly string[];
}

export function refusal(code: RefusalCode, message: string, about?: Omit<Refusal, "code" | "message">): Refusal {
  const given = Object.entries(about ?? {}).filter(([key, value]) => key === "path" || value.length > 0);
  return { code, message, ...Object.fromEntries(given) };
}

/** The same refusals, each pointing to where `place` says. */
export function placed(refusals: readonly Refusal[], place: (path: InputPath) => InputPath): Refusal[] {
  return refusals.map((each) => ({ ...each, path: place(each.path ?? []) }));
}

/** Carries refusals from wherever a command stops to `execute`, which hands them on as data. */
export class Refused extends Error {
  constructor(readonly refusals: readonly Refusal[]) {
    super(refusals[0]?.message);
  }
}

/** For a `catch`: what was thrown, with any refusals in it pointing to one field. */
export function blamingField(error: unknown, field: string): unknown {
  return error instanceof Refused ? new Refused(placed(error.refusals, () => [field])) : error;
}

export function refuse(code: RefusalCode, message: string, about?: Omit<Refusal, "code" | "message">): never {
  throw new Refused([refusal(code, message, about)]);
}

/** Stops the command if there is any refusal, giving each once. */
export function refuseAny(refusals: readonly Refusal[]): void {
  if (refusals.length === 0) return;
  throw new Refused([...new Map(refusals.map((each) => [JSON.stringify(each), each])).values()]);
}
