export type ErrorCode =
  | "INVALID"
  | "NOT_FOUND"
  | "LIMIT_EXCEEDED"
  | "UNAUTHENTICATED"
  | "FORBIDDEN"
  | "UNAVAILABLE"
  | "UNTRANSLATABLE"
  | "OUTCOME_UNKNOWN"
  | "REVISION_UNKNOWN"
  | "HISTORY_UNAVAILABLE";

/** A question that cannot be answered. Match on `code`, never on the text. Any other error thrown is a bug. */
export class LocumError extends Error {
  override readonly name = "LocumError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** For what the model's own invariants guarantee. */
export function certain<T>(value: T | null | undefined, what: string): T {
  if (value === undefined || value === null) throw new Error(`Bug: ${what} is missing.`);
  return value;
}
