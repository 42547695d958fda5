import {
  Draft,
  emptyState,
  quote,
  type Change,
  type Grant,
  type LiveTableName,
  type State,
  type Work,
} from "../../model/index.js";
import type { CopiedEvent } from "../../store/index.js";
import { refusedFile } from "./file.js";
import { readLine, type Facts, type Header, type Line } from "./lines.js";
import { isLive, namesIn, removedBy, type Name } from "./names.js";

const NAMING: readonly LiveTableName[] = ["users", "groups", "permissions", "abilities", "roles"];

/** What can be stored of the lines read so far: first the records, then the events. */
export interface Portion {
  readonly records: Change[];
  readonly events: CopiedEvent[];
}

interface OpenEvent {
  readonly event: Facts;
  readonly input: string[];
  readonly changes: Change[];
}

const stored = (table: string, key: string, after: unknown) =>
  ({ table, key, before: null, after, cause: "COMMAND" }) as Change;

/** Puts a backup's lines together again, and checks that they fit. It keeps the live records, and one portion of the rest. */
export class Reader {
  events = 0;
  /** The oldest revision that has an event. */
  private oldest: number;
  private readonly draft = new Draft(emptyState());
  private portion: Portion = { records: [], events: [] };
  /** Those put as removed in this portion. */
  private readonly marked = new Set<string>();
  private open: OpenEvent | undefined;

  constructor(private readonly header: Header) {
    this.oldest = header.revision + 1;
  }

  add(bytes: Buffer): void {
    const line = readLine(bytes);
    if ("event" in line) this.begin(line.event);
    else if ("input" in line) this.current().input.push(line.input);
    else if ("change" in line) {
      this.current().changes.push(line.change);
      const removed = removedBy(line.change);
      if (removed) this.mark(removed);
    } else this.addRecord(line);
  }

  take(): Portion {
    const { portion } = this;
    this.portion = { records: [], events: [] };
    this.marked.clear();
    return portion;
  }

  /** The live state, if nothing is missing from it that a server would fail without. */
  *finish(): Work<State> {
    this.close();
    if (this.oldest > this.header.revision) throw refusedFile("The backup lacks the event of its own revision.");
    const state = this.draft.finish();
    for (const table of NAMING) {
      for (const record of state[table].all()) {
        const lost = namesIn(stored(table, record.id, record)).find((name) => !isLive(state, name));
        if (lost)
          throw refusedFile(`The backup lacks ${quote(lost[1])} in ${lost[0]}, which ${quote(record.id)} names.`);
        yield;
      }
    }
    for (const grant of state.grants.all()) {
      if (!hasSource(state, grant)) throw refusedFile(`The backup lacks the source of ${quote(grant.id)}.`);
      yield;
    }
    return state;
  }

  private addRecord(line: Extract<Line, { table: string } | { closedSession: string }>): void {
    if (this.open) throw refusedFile("A record follows the events.");
    const change =
      "record" in line ? stored(line.table, line.record.id, line.record) : stored("sessions", line.closedSession, null);
    const { table, key, after } = change;
    if (table !== "receipts") {
      if (this.draft.state[table].has(key)) throw refusedFile(`${quote(key)} is in ${table} twice.`);
      this.draft.restore(table, key, after);
    }
    // What is named before its own line stands as removed until then.
    for (const name of namesIn(change)) this.mark(name);
    this.portion.records.push(change);
  }

  private mark(name: Name): void {
    if (isLive(this.draft.state, name) || this.marked.has(name.join())) return;
    this.marked.add(name.join());
    this.portion.records.push(stored(...name, null));
  }

  private begin(event: Facts): void {
    this.close();
    const { position, revision, token, refused } = event;
    const follows =
      position === this.header.position - this.events &&
      (revision === null) === (refused !== null) &&
      (revision === null || revision === this.oldest - 1) &&
      (revision !== this.header.revision || token === this.header.token);
    if (!follows) throw refusedFile(`Event ${position} is not the next of the log.`);
    this.events++;
    this.oldest = revision ?? this.oldest;
    this.open = { event, input: [], changes: [] };
  }

  private current(): OpenEvent {
    if (!this.open) throw refusedFile("A part of an event comes before any event.");
    return this.open;
  }

  private close(): void {
    if (!this.open) return;
    const { event, input, changes } = this.open;
    try {
      this.portion.events.push({ ...event, input: JSON.parse(input.join("")) as unknown, changes });
    } catch {
      throw refusedFile(`The input of event ${event.position} is not JSON.`);
    }
    this.open = undefined;
  }
}

/** Depths that fall by one at each step also rule out a cycle. */
function hasSource({ grants }: State, grant: Grant): boolean {
  if (grant.kind === "assignment" || grant.request) return true;
  const source = grants.get(grant.source);
  return source !== undefined && (source.kind === "delegation" ? source.depth : 0) === grant.depth - 1;
}
