import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { LocumError } from "../../engine/index.js";

/** GraphQL quotes a bad value in its message, however large. */
const LONGEST_MESSAGE = 2_000;

function shortened(message: string): string {
  const half = LONGEST_MESSAGE / 2;
  if (message.length <= LONGEST_MESSAGE) return message;
  return `${message.slice(0, half)} … ${message.slice(-half)}`.toWellFormed();
}

function causeOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? causeOf(error.originalError) : error;
}

/** Undefined for a bug. */
export function codeOf(error: unknown): string | undefined {
  const cause = causeOf(error);
  if (cause instanceof LocumError) return cause.code;
  if (!(error instanceof GraphQLError && cause instanceof GraphQLError)) return undefined;
  if (typeof error.extensions.code === "string") return error.extensions.code;
  // What graphql-js itself raises: about a variable before execution, and about a null argument during it.
  return error.path === undefined || error.message.startsWith('Argument "') ? "BAD_USER_INPUT" : undefined;
}

/** The causes of those errors that are bugs, each once, for the log. */
export function bugsAmong(errors: readonly unknown[]): unknown[] {
  const bugs = errors.filter((error) => codeOf(error) === undefined).map(causeOf);
  return [...new Map(bugs.map((bug) => [String(bug), bug])).values()];
}

/** Gives every error a code. Of a bug it tells only where it was met. */
export function formatError(error: unknown): GraphQLFormattedError {
  const code = codeOf(error);
  const { locations, path } = error instanceof GraphQLError ? error : ({} as Partial<GraphQLError>);
  return {
    message:
      code !== undefined && error instanceof Error
        ? shortened(error.message)
        : "Locum met a bug of its own. Its log has the details.",
    ...(locations && { locations }),
    ...(path && { path }),
    extensions: { code: code ?? "INTERNAL_SERVER_ERROR" },
  };
}

/** UNAVAILABLE invites the caller to send the request again, which would make its stored writes a second time. */
export function warnOfStoredWrites(errors: readonly unknown[]): void {
  for (const error of errors) {
    if (!(error instanceof GraphQLError) || codeOf(error) !== "UNAVAILABLE") continue;
    const message = `A write of this request was stored, but the request could not be finished. ${error.message}`;
    Object.assign(error, { message, originalError: new LocumError("OUTCOME_UNKNOWN", message) });
  }
}

export function codedError(code: string, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code } });
}
