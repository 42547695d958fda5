import type { Change, Instant } from "../../model/index.js";
import type { CopiedEvent } from "../copy.js";
import type { Event } from "../event.js";
import type { Head } from "../store.js";
import { touchedIds } from "../touched.js";
import { pages, PORTION, portions, weightOfText, type Write } from "./pipeline.js";
import { toDateTime, type Properties } from "./values.js";

/** In UTF-16 units. */
const CHUNK = 256 * 1024;

/** Its caption in Neo4j Browser, and the key of an index. */
export const nameOfEvent = (command: string, refused: boolean) => (refused ? `${command} (refused)` : command);

/** Pieces that give the text when they are joined. */
export function* chunksOfText(text: string): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + CHUNK;
    // Half of a surrogate pair would be stored as U+FFFD.
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield text.slice(start, end);
  }
}

/** Each is a JSON list of whole changes, so that a reader needs only one at a time. */
function* chunksOfChanges(changes: readonly Change[]): Generator<string> {
  let texts: string[] = [];
  let length = 0;
  for (const { table, key, before, after, cause } of changes) {
    const text = JSON.stringify({ table, key, before, after, cause });
    if (length > 0 && length + text.length > CHUNK) {
      yield `[${texts.join(",")}]`;
      [texts, length] = [[], 0];
    }
    texts.push(text);
    length += text.length;
  }
  yield `[${texts.join(",")}]`;
}

/** The first chunk of each part is on the event, and the rest are nodes. It returns the first, and how many there are. */
export function* chunkWrites(
  position: number,
  part: string,
  chunks: Iterable<string>,
): Generator<Write, [string, bigint]> {
  let first = "";
  let count = 0;
  for (const text of chunks) {
    if (count === 0) first = text;
    else {
      const id = `${position}/${part}/${count}`;
      const chunk = { id, name: id, event: BigInt(position), part, index: BigInt(count), text };
      yield { file: "chunk", parameters: { chunk }, weight: weightOfText(text) };
    }
    count++;
  }
  return [first, BigInt(count)];
}

function* eventWrites(events: readonly Event[]): Generator<Write> {
  let rows: Properties[] = [];
  let weight = 0;
  for (const [i, event] of events.entries()) {
    const { format, position, revision, token, at, actor, actedAs, actingFor = null, key, command, refused } = event;
    const [input, inputChunks] = yield* chunkWrites(
      position,
      "input",
      chunksOfText(JSON.stringify(event.input ?? null)),
    );
    const [changes, changeChunks] = yield* chunkWrites(position, "changes", chunksOfChanges(event.changes));
    rows.push({
      name: nameOfEvent(command, refused !== null),
      id: BigInt(position),
      format: BigInt(format),
      revision: revision === null ? null : BigInt(revision),
      at: toDateTime(at),
      ...{ token, actor, actedAs, actingFor, key, command, input, inputChunks, changes, changeChunks },
      ...(refused && { refusals: JSON.stringify(refused.refusals), refusalCount: BigInt(refused.count) }),
    });
    weight += weightOfText(input) + weightOfText(changes);
    if (weight < PORTION && i < events.length - 1) continue;
    yield { file: "events", parameters: { rows }, weight, expected: { nodesCreated: rows.length } };
    [rows, weight] = [[], 0];
  }
}

const TOUCHED = ["grants", "users"] as const;

/** What each event touches that was ever there, once, and a page of its changes at a time. */
function* touches(events: readonly CopiedEvent[]) {
  for (const event of events) {
    const done = { grants: new Set(event.unknown?.grants), users: new Set(event.unknown?.users) };
    for (const changes of event.changes.length > 0 ? pages(event.changes) : [[]]) {
      const touched = touchedIds({ ...event, changes });
      const fresh = (kind: keyof typeof done) =>
        [...touched[kind]].filter((id) => !done[kind].has(id) && done[kind].add(id));
      yield { event: BigInt(event.position), grants: fresh("grants"), users: fresh("users") };
    }
  }
}

function* touchWrites(events: readonly CopiedEvent[]): Generator<Write> {
  for (const { items, weight } of portions(touches(events), ({ grants, users }) => grants.length + users.length)) {
    for (const kind of TOUCHED) {
      const rows = items.map(({ event, [kind]: ids }) => ({ event, ids })).filter(({ ids }) => ids.length > 0);
      if (rows.length > 0) yield { file: `touched-${kind}`, parameters: { rows }, weight: weight / TOUCHED.length };
    }
  }
}

/** The nodes that the events touch must be there. */
export function* eventAndTouchWrites(events: readonly CopiedEvent[]): Generator<Write> {
  yield* eventWrites(events);
  yield* touchWrites(events);
}

export function headWrite(head: Head, nextDue: Instant | null): Write {
  const parameters = {
    revision: BigInt(head.revision),
    token: head.token,
    position: BigInt(head.position),
    at: toDateTime(head.at),
    format: BigInt(head.format),
    nextDue: nextDue === null || head.throwaway ? null : toDateTime(nextDue),
  };
  return { file: "head", parameters, weight: 1 };
}

/** What adds events to a tenant's log, once the nodes that they touch are there. */
export function* logWrites(events: readonly Event[], head: Head, nextDue: Instant | null): Generator<Write> {
  yield* eventAndTouchWrites(events);
  yield headWrite(head, nextDue);
}
