import { ArgsType, ID, Int } from "type-graphql";
import { finish } from "../../engine/index.js";
import type { Work } from "../../model/index.js";
import { pageSize } from "../request/limits.js";
import type { View } from "../request/view.js";
import { Maybe } from "./decorators.js";
import { SEARCH } from "./paging.js";
import { idAndName, matching, type Texts } from "./search.js";

/** For a plain list that is sorted by id, and can be long. */
@ArgsType()
export class CutArgs {
  @Maybe(() => String, SEARCH) search?: string | null;
  @Maybe(() => Int, "The most entries to return. Left out: all.") first?: number | null;
  @Maybe(() => ID, "Leaves out the entries up to and including this id.") after?: string | null;
}

export type Cut<Thing> = Thing[] | Promise<Thing[]>;

/** The things that these entries stand for. Only those that are looked at are made. */
export function* cutting<Entry extends string | { readonly id: string }, Thing extends { readonly id: string }>(
  entries: readonly Entry[],
  { search, first = null, after = null }: CutArgs,
  view: View,
  thingOf: (entry: Entry) => Thing,
  textsOf: Texts<Entry> = (entry) => idAndName(thingOf(entry)),
): Work<Thing[]> {
  const most = first === null ? Infinity : pageSize(first, view.limits);
  const last = after?.normalize("NFC");
  const isPassed = (entry: Entry) => last !== undefined && (typeof entry === "string" ? entry : entry.id) <= last;
  const start = last === undefined ? 0 : entries.findLastIndex(isPassed) + 1;
  const matches = matching(search, textsOf);
  if (!matches) return entries.slice(start, start + most).map(thingOf);
  const things: Thing[] = [];
  for (const entry of entries.slice(start)) {
    if (things.length >= most) break;
    if (matches(entry)) things.push(thingOf(entry));
    yield;
  }
  return things;
}

/** The same, at once unless it is a search. */
export function cut<Entry extends string | { readonly id: string }, Thing extends { readonly id: string }>(
  ...parameters: Parameters<typeof cutting<Entry, Thing>>
): Cut<Thing> {
  const [, { search }, view] = parameters;
  return search ? view.inTurns(cutting(...parameters)) : finish(cutting(...parameters));
}
