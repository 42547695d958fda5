/** The API's codes. A later server may add more. */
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
  | "HISTORY_UNAVAILABLE"
  | "BAD_REQUEST"
  | "GRAPHQL_PARSE_FAILED"
  | "GRAPHQL_VALIDATION_FAILED"
  | "INTERNAL_SERVER_ERROR"
  | (string & {});

interface Details {
  readonly cause?: unknown;
  readonly path?: readonly (string | number)[] | undefined;
  readonly requestId?: string | undefined;
}

/** A request that got no answer. Match on `code`, never on the text. */
export class LocumError extends Error {
  override readonly name = "LocumError";
  /** Where in the answer it arose. Undefined if the request was turned away whole, or never answered. */
  readonly path: readonly (string | number)[] | undefined;
  /** What the server's log calls the request. */
  readonly requestId: string | undefined;

  constructor(
    readonly code: ErrorCode,
    message: string,
    { cause, path, requestId }: Details = {},
  ) {
    super(message, cause === undefined ? undefined : { cause });
    this.path = path;
    this.requestId = requestId;
  }
}

export const invalid = (message: string, cause?: unknown) => new LocumError("INVALID", message, { cause });

export const hasCode = (error: unknown, ...codes: ErrorCode[]): error is LocumError =>
  error instanceof LocumError && codes.includes(error.code);
