import type { Change } from "../../model/index.js";
import type { Amendment, Annals, Entry, Search } from "../annals.js";
import type { Event } from "../event.js";
import type { Step } from "../store.js";
import { touchedIds } from "../touched.js";

const CHANGES = { atHand: 20, inAPart: 500 };
const EVENTS = { read: 100, pruned: 10_000 };

/** How many of these rising numbers are below one. */
function countBelow(numbers: readonly number[], bound: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((numbers[middle] ?? Infinity) < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

function* partsOf(changes: readonly Change[]): Generator<readonly Change[]> {
  for (let start = 0; start < changes.length; start += CHANGES.inAPart) {
    yield changes.slice(start, start + CHANGES.inAPart);
  }
}

function entryOf(event: Event | undefined): Entry | undefined {
  if (!event) return undefined;
  const { input, changes, ...facts } = event;
  return {
    ...facts,
    parts: changes.length <= CHANGES.atHand ? 0 : Math.ceil(changes.length / CHANGES.inAPart),
    input: () => Promise.resolve(JSON.stringify(input ?? null)),
    changes: () => partsOf(changes),
  };
}

const ALL = "all";
const ABOUT_GRANTS = "grants";
const refusedKey = (refused: boolean) => (refused ? "refused" : "made");

/** A tenant's events in memory. The first may have any position. */
export class MemoryLog implements Annals {
  readonly events: Event[] = [];
  /** The positions of erasures that are still to be finished. */
  readonly unfinished = new Set<number>();
  /** Rising positions, under each key by which events are looked for. */
  private readonly index = new Map<string, number[]>();

  /** A refused write may name a grant that never was, and is then about none. */
  append(event: Event, isGrant: (id: string) => boolean = () => true): void {
    const touched = touchedIds(event);
    const grants = [...touched.grants].filter(isGrant);
    const keys = [
      ...[ALL, refusedKey(event.revision === null), `command:${event.command}`],
      ...(grants.length > 0 ? [ABOUT_GRANTS] : []),
      ...grants.map((id) => `grant:${id}`),
      ...Array.from(touched.users, (id) => `user:${id}`),
    ];
    for (const key of keys) {
      const positions = this.index.get(key);
      if (positions) positions.push(event.position);
      else this.index.set(key, [event.position]);
    }
    this.events.push(event);
    if (event.command === "eraseUser" && !event.refused) this.unfinished.add(event.position);
  }

  eventAt(position: number): Event | undefined {
    return this.events[position - (this.events[0]?.position ?? 0)];
  }

  eventOf(revision: number): Event | undefined {
    const made = this.under(refusedKey(false));
    const first = this.eventAt(made[0] ?? -1)?.revision ?? 0;
    return this.eventAt(made[revision - first] ?? -1);
  }

  stepsAfter(revision: number, token: string, last: number): Step[] {
    if (this.eventOf(revision)?.token !== token) return [];
    const length = Math.min(last - revision, EVENTS.read);
    return Array.from({ length }, (_, i) => this.eventOf(revision + 1 + i)).filter(
      (event): event is Event & Step => event !== undefined,
    );
  }

  oldest() {
    return Promise.resolve(this.events[0]);
  }

  find({ first, last, limit, touching, command, refused, aboutGrants }: Search): Promise<number[]> {
    const keys = [
      ...(touching ? [`${touching.kind}:${touching.id}`] : []),
      ...(command === undefined ? [] : [`command:${command}`]),
      ...(refused === undefined ? [] : [refusedKey(refused)]),
      ...(aboutGrants ? [ABOUT_GRANTS] : []),
    ];
    const lists = keys.map((key) => this.under(key)).sort((a, b) => a.length - b.length);
    const [shortest = this.under(ALL), ...others] = lists;
    const found: number[] = [];
    for (let i = countBelow(shortest, last + 1) - 1; found.length < limit; i--) {
      const position = shortest[i];
      if (position === undefined || position < first) break;
      if (others.every((list) => list[countBelow(list, position)] === position)) found.push(position);
    }
    return Promise.resolve(found);
  }

  instants(positions: readonly number[]) {
    return Promise.resolve(positions.map((position) => this.eventAt(position)?.at));
  }

  at(positions: readonly number[]) {
    return Promise.resolve(positions.map((position) => entryOf(this.eventAt(position))));
  }

  of(revisions: readonly number[]) {
    return Promise.resolve(revisions.map((revision) => entryOf(this.eventOf(revision))));
  }

  amend(positions: readonly number[], amendment: Amendment): Promise<void> {
    for (const position of positions) {
      const event = this.eventAt(position);
      if (!event) continue;
      const { command, changes, refused } = event;
      const sent = { input: event.input, refusals: refused?.refusals ?? [] };
      const { input, refusals } = amendment.exchange(command, sent) ?? sent;
      this.events[position - (this.events[0]?.position ?? 0)] = {
        ...event,
        input,
        changes: amendment.changes(changes) ?? changes,
        refused: refused && { ...refused, refusals },
      };
    }
    return Promise.resolve();
  }

  finishErasure(position: number): Promise<void> {
    this.unfinished.delete(position);
    return Promise.resolve();
  }

  prune({ position: before, token }: Pick<Event, "position" | "token">): Promise<boolean> {
    if (this.eventAt(before)?.token !== token) return Promise.resolve(false);
    const start = this.events[0]?.position ?? before;
    const end = Math.min(before, start + EVENTS.pruned);
    if (end <= start) return Promise.resolve(false);
    for (const { position } of this.events.splice(0, end - start)) this.unfinished.delete(position);
    for (const [key, positions] of this.index) {
      positions.splice(0, countBelow(positions, end));
      if (positions.length === 0) this.index.delete(key);
    }
    return Promise.resolve(end < before);
  }

  private under(key: string): readonly number[] {
    return this.index.get(key) ?? [];
  }
}
