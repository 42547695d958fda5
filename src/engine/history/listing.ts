import { setImmediate } from "node:timers/promises";
import type { Annals, Entry, Search } from "../../store/index.js";
import { beyond, positionFrom, type Horizon, type Span } from "./horizon.js";
import type { EventFilter, EventReader } from "./reader.js";

/** The events that one page looks through for a reader who may see little. */
export const WINDOW = 10_000;
/** What one page may read to find its events: each counts 1, and each part of a large one so much more. */
const EFFORT = { most: 2 * WINDOW, part: 50 };
/** What one page may read to search the events that are shown, counted in the same way. */
const MOST_SEARCHED = 2_000;
const BATCH = { positions: 5_000, entries: 200 };

export interface PageRequest {
  readonly filter: EventFilter;
  /** Asked of each event that is shown, and must go by nothing that the reader may not see. */
  readonly matches?: ((entry: Entry) => Promise<boolean>) | undefined;
  readonly size: number;
  /** Only events before this position. */
  readonly before: number | undefined;
}

export interface Found {
  readonly entries: readonly Entry[];
  readonly hasMore: boolean;
  /** The position from which to go on, which may lie beyond the last entry. */
  readonly reached: number | undefined;
}

/** What a search finds, newest first, in batches that begin at `limit` and grow. */
export async function* entriesFound(annals: Annals, search: Search): AsyncGenerator<Entry[]> {
  for (let { last, limit } = search; last >= search.first; limit = Math.min(8 * limit, BATCH.positions)) {
    const positions = await annals.find({ ...search, last, limit });
    for (let start = 0; start < positions.length; start += BATCH.entries) {
      yield (await annals.at(positions.slice(start, start + BATCH.entries))).filter((entry) => entry !== undefined);
      // A store in memory never waits.
      await setImmediate();
    }
    if (positions.length < limit) return;
    last = (positions.at(-1) ?? 0) - 1;
  }
}

async function spanOf(annals: Annals, horizon: Horizon, { filter, before }: PageRequest): Promise<Span> {
  const { stored, since, isCut } = horizon;
  const { from, until } = filter;
  if (isCut && ((from ?? Infinity) < since || (until ?? Infinity) <= since)) throw beyond(horizon);
  const start = from ?? (isCut ? since : undefined);
  const first = start === undefined ? stored.first : await positionFrom(annals, stored, start);
  if (isCut && from === undefined && (before ?? Infinity) < first) throw beyond(horizon);
  const end = until === undefined ? stored.last + 1 : await positionFrom(annals, stored, until);
  return { first, last: Math.min(end, before ?? Infinity) - 1 };
}

/** One page of events, newest first. Its work is bounded, so it may be short, or empty, and yet not the last. */
export async function findEvents(
  annals: Annals,
  horizon: Horizon,
  reader: EventReader,
  request: PageRequest,
): Promise<Found> {
  const { filter, matches, size } = request;
  const { grant, user, command, refused } = filter;
  const { audience } = reader;
  const span = await spanOf(annals, horizon, request);
  const isIllFormed = [grant, user, command].some((text) => text?.isWellFormed() === false);
  if (isIllFormed || (grant !== undefined && !(await reader.reads(grant)))) {
    return { entries: [], hasMore: false, reached: undefined };
  }

  // The window is one of positions, not of matches: where a page stops must not tell what matched and was withheld.
  const isOwn = !audience || grant !== undefined || (user !== undefined && user === audience.user);
  const first = isOwn ? span.first : Math.max(span.first, span.last - WINDOW + 1);
  const byUser = user === undefined ? undefined : ({ kind: "user", id: user } as const);
  const touching = grant === undefined ? byUser : ({ kind: "grant", id: grant } as const);
  const search = {
    ...span,
    first,
    touching,
    command,
    refused,
    aboutGrants: audience !== undefined && !audience.readsUses,
    limit: size + 1,
  };
  const unproven = audience ? filter : { user };

  const entries: Entry[] = [];
  let [effort, searched] = [0, 0];
  for await (const batch of entriesFound(annals, search)) {
    await reader.prepare(batch);
    for (const entry of batch) {
      if (effort > EFFORT.most || searched >= MOST_SEARCHED) {
        return { entries, hasMore: true, reached: entry.position + 1 };
      }
      const cost = 1 + entry.parts * EFFORT.part;
      if (!(await reader.shows(entry, unproven))) effort += cost;
      else if (matches && !(await matches(entry))) searched += cost;
      else if (entries.length < size) entries.push(entry);
      else return { entries, hasMore: true, reached: entries.at(-1)?.position };
    }
  }
  const hasMore = first > span.first;
  return { entries, hasMore, reached: hasMore ? first : entries.at(-1)?.position };
}
