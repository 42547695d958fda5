import { touchedIds, type Entry, type Head, type Store } from "../../store/index.js";
import type { Facts, Line } from "./lines.js";
import { changed } from "./since.js";

const PAGE = 250;
/** Characters of an input on one line. */
const PIECE = 256 * 1024;

function factsOf(entry: Entry): Facts {
  const { format, position, revision, token, at, actor, actedAs, actingFor, key, command, refused } = entry;
  return {
    ...{ format, position, revision, token, at, actor, actedAs },
    ...(actingFor !== undefined && { actingFor }),
    ...{ key, command, refused },
  };
}

/** By position, for the refused writes that name something which did not exist. */
async function unknownTo(store: Store, tenant: string, entries: readonly Entry[]) {
  const named = [];
  for (const entry of entries.filter(({ refused }) => refused)) {
    const { users, grants } = touchedIds({ ...entry, input: JSON.parse(await entry.input()), changes: [] });
    named.push({ position: entry.position, users: [...users], grants: [...grants] });
  }
  const unknown = await store.source(tenant).unknown(named);
  const pairs = named.map(({ position }, i) => [position, unknown[i]] as const);
  return new Map(pairs.filter(([, ids]) => ids && ids.users.length + ids.grants.length > 0));
}

/** An erasure rewrites old events after its own, and a long input is read in several steps. */
async function inputOf(tenant: string, entry: Entry): Promise<string> {
  const text = await entry.input();
  try {
    if (text.length >= PIECE) JSON.parse(text);
    return text;
  } catch {
    throw changed(tenant, "an event was rewritten");
  }
}

/** Newest first, so that a log which is pruned meanwhile only ends sooner. */
export async function* eventLines(store: Store, tenant: string, head: Head): AsyncGenerator<Line[]> {
  let anchored = false;
  for (let top = head.position, more = true; more && top >= 0; top -= PAGE) {
    const page = await store.annals(tenant).at(Array.from({ length: Math.min(PAGE, top + 1) }, (_, i) => top - i));
    more = !page.includes(undefined);
    const entries = (more ? page : page.slice(0, page.indexOf(undefined))) as Entry[];
    const unknowns = await unknownTo(store, tenant, entries);
    for (const entry of entries) {
      anchored ||= entry.revision === head.revision;
      const unknown = unknowns.get(entry.position);
      yield [{ event: { ...factsOf(entry), ...(unknown && { unknown }) } }];
      const input = await inputOf(tenant, entry);
      for (let start = 0; start < input.length; start += PIECE) yield [{ input: input.slice(start, start + PIECE) }];
      for await (const changes of entry.changes()) yield changes.map((change) => ({ change }));
    }
  }
  if (!anchored) throw changed(tenant, "its last event was pruned");
}
