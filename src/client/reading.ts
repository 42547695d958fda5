import { mustBeText, mustHaveOnly, toJson } from "./arguments.js";
import { fieldOperation, type Send } from "./connection.js";
import type { OwnWrites } from "./own-writes.js";

export interface Freshness {
  /** The revision of a write that was made elsewhere, and must be seen. This client's own always are. */
  atLeast?: string | null | undefined;
}

export function revisionOf({ atLeast }: Freshness): string | undefined {
  if (atLeast === undefined || atLeast === null) return undefined;
  mustBeText(atLeast, "atLeast");
  return atLeast;
}

/** A root field that takes `atLeast`, with the types of its arguments and what is asked of its answer. */
interface Field {
  readonly name: string;
  readonly takes: Record<string, string>;
  readonly selection: string;
}

/**
 * Gives a way to read a field, or a page of it. Its options are the arguments that are not `named`. They are vetted here,
 * since the server passes over a variable that it does not know.
 */
export function readerOf<Answer>(
  send: Send,
  writes: OwnWrites,
  { name, takes, selection }: Field,
  named: object,
  options: Freshness,
) {
  const known = Object.keys(takes).filter((key) => !(key in named));
  mustHaveOnly(options, known, `${name}'s options`);
  const given = revisionOf(options);
  const copy = JSON.parse(toJson({ ...options, ...named })) as object;
  return (page?: { first: number | null; after: string | null }) =>
    writes.read(given, async (atLeast) => {
      const query = fieldOperation(
        "query",
        name,
        { ...takes, ...(page && { first: "Int", after: "String" }) },
        selection,
      );
      return (await send<{ answer: Answer }>({ query, variables: toJson({ ...copy, ...page, atLeast }) })).answer;
    });
}
