import { ClientError, request } from "graphql-request";
import { type Credentials, currentSession, signOut } from "../session/session.js";
import { settings } from "../session/settings.js";
import type { Operation } from "./graphql.js";

export const API_URL = new URL(settings.api, location.href).href;
const MS_TO_ANSWER = 120_000;

/** `code` is the API's own, or UNREACHABLE if no answer of Locum's came. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export const hasCode = (error: unknown, ...codes: string[]) => error instanceof ApiError && codes.includes(error.code);

export function headersOf({ secret, tenant, actAs }: Credentials): Record<string, string> {
  return {
    authorization: `Bearer ${secret}`,
    ...(tenant && { "x-locum-tenant": tenant }),
    ...(actAs && { "x-locum-user": encodeURIComponent(actAs) }),
  };
}

function asApiError(error: unknown): ApiError {
  const first = error instanceof ClientError ? error.response.errors?.[0] : undefined;
  const code = first?.extensions.code;
  return first && typeof code === "string"
    ? new ApiError(code, first.message)
    : new ApiError("UNREACHABLE", "Locum cannot be reached.");
}

export async function askWith<Result, Variables extends object>(
  credentials: Credentials,
  document: Operation<Result, Variables>,
  variables: Variables,
  signal?: AbortSignal,
): Promise<Result> {
  try {
    return await request<Result>({
      url: API_URL,
      document,
      variables,
      requestHeaders: headersOf(credentials),
      signal: AbortSignal.any([AbortSignal.timeout(MS_TO_ANSWER), ...(signal ? [signal] : [])]),
    });
  } catch (error) {
    throw asApiError(error);
  }
}

/** Asks as whoever is signed in, and signs them out if Locum no longer takes their key or token. */
export async function ask<Result, Variables extends object>(
  document: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  signal?: AbortSignal,
): Promise<Result> {
  const { credentials } = currentSession();
  if (!credentials) throw new ApiError("UNAUTHENTICATED", "Nobody is signed in.");
  try {
    return await askWith(credentials, document, variables, signal);
  } catch (error) {
    // A late answer to an earlier sign-in must not end this one.
    if (hasCode(error, "UNAUTHENTICATED") && currentSession().credentials === credentials) {
      signOut(`You have been signed out. ${(error as ApiError).message} Sign in again to carry on where you were.`);
    }
    throw error;
  }
}
