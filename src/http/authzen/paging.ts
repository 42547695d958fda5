import { createHash } from "node:crypto";
import type { QueryLimits } from "../../graphql/index.js";
import { LocumError, orderedJson } from "../../model/index.js";
import { invalid, optionalObject } from "./entities.js";

export interface Search<Result> {
  /** All that the results depend on. A token is good only for the same. */
  readonly terms: unknown;
  /** The results whose keys come after this one, in the order of their keys. Only as many as needed are taken. */
  after(key: string): Iterable<readonly [key: string, result: Result]>;
}

export interface Page<Result> {
  readonly page: { readonly next_token: string; readonly count: number };
  readonly results: readonly Result[];
}

/** It holds no secret and grants nothing, so any server can go on from it. */
type Token = [terms: string, limit: number | null, after: string];

function digestOf(terms: unknown): string {
  return createHash("sha256").update(orderedJson(terms)).digest("base64url").slice(0, 16);
}

const isCount = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 0;

function readToken(text: unknown): Token {
  let token: unknown;
  try {
    token = typeof text === "string" && JSON.parse(Buffer.from(text, "base64url").toString());
  } catch {
    // The next lines say what is wrong.
  }
  const [terms, limit, after] = Array.isArray(token) ? (token as unknown[]) : [];
  if (typeof terms === "string" && (limit === null || isCount(limit)) && typeof after === "string")
    return [terms, limit, after];
  throw invalid("`page.token` is not the `next_token` of an earlier answer.");
}

export function pageOf<Result>(search: Search<Result>, asked: unknown, { pageSize }: QueryLimits): Page<Result> {
  const page = optionalObject(asked, "page");
  const [given, token] = [page?.limit ?? null, page?.token ?? ""];
  if (given !== null && !isCount(given)) throw invalid("`page.limit` must be a whole number, 0 or more.");
  const terms = digestOf(search.terms);
  const [earlierTerms, limit, after] = token === "" ? [terms, given, ""] : readToken(token);
  if (earlierTerms !== terms || (given !== null && given !== limit))
    throw invalid("`page.token` is of another search. Send the first request again, with only the token added.");
  if (limit !== null && limit > pageSize) {
    const message = `A page of ${limit} is over the page size limit of ${pageSize}. Ask for several pages.`;
    throw new LocumError("LIMIT_EXCEEDED", message);
  }

  const results: Result[] = [];
  let [last, next] = [after, ""];
  for (const [key, result] of search.after(after)) {
    if (results.length === (limit ?? pageSize)) {
      // Pages of none would never end.
      next = Buffer.from(JSON.stringify([terms, limit === 0 ? null : limit, last] satisfies Token)).toString(
        "base64url",
      );
      break;
    }
    results.push(result);
    last = key;
  }
  return { page: { next_token: next, count: results.length }, results };
}
