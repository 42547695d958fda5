import { certain } from "../errors.js";
import type { Instant } from "./instant.js";

/** Half-open: `from` is in it and `until` is not. Null is no end. */
export interface Period {
  readonly from: Instant;
  readonly until: Instant | null;
}

/** In order and not touching. */
export type Periods = readonly Period[];

const LONGEST_TEMPORARY = 366 * 24 * 60 * 60 * 1000;

const end = ({ until }: Period) => until ?? Infinity;
const period = (from: number, until: number): Period => ({ from, until: until === Infinity ? null : until });

export function firstFrom(periods: Periods): Instant {
  return certain(periods[0], "a first period").from;
}

export function lastUntil(periods: Periods): Instant | null {
  return certain(periods.at(-1), "a last period").until;
}

export function periodAt(periods: Periods, instant: Instant): Period | undefined {
  for (const each of periods) if (instant < end(each)) return each.from <= instant ? each : undefined;
  return undefined;
}

/** The first start or end after an instant. Infinity if there is none. */
export function nextEdge(periods: Periods, instant: Instant): Instant {
  for (const each of periods) if (instant < end(each)) return instant < each.from ? each.from : end(each);
  return Infinity;
}

export function isOver(periods: Periods, now: Instant): boolean {
  return (lastUntil(periods) ?? Infinity) <= now;
}

export function isPermanent(periods: Periods): boolean {
  return (lastUntil(periods) ?? Infinity) - firstFrom(periods) > LONGEST_TEMPORARY;
}

/** Sorts any periods, and joins those that touch. */
export function join(periods: readonly Period[]): Period[] {
  const joined: Period[] = [];
  for (const next of periods.toSorted((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (last && next.from <= end(last)) joined[joined.length - 1] = period(last.from, Math.max(end(last), end(next)));
    else joined.push(next);
  }
  return joined;
}

export function intersect(a: Periods, b: Periods): Period[] {
  const shared: Period[] = [];
  for (let i = 0, j = 0, x = a[0], y = b[0]; x && y;) {
    const from = Math.max(x.from, y.from);
    const until = Math.min(end(x), end(y));
    if (from < until) shared.push(period(from, until));
    if (end(x) < end(y)) x = a[++i];
    else y = b[++j];
  }
  return shared;
}

export function since(periods: Periods, from: Instant): Period[] {
  return intersect(periods, [{ from, until: null }]);
}

export function before(periods: Periods, until: Instant): Period[] {
  return intersect(periods, [{ from: -Infinity, until }]);
}

export function contains(outer: Periods, inner: Periods): boolean {
  const shared = intersect(outer, inner);
  return (
    shared.length === inner.length && shared.every((x, i) => x.from === inner[i]?.from && x.until === inner[i].until)
  );
}

/** The past stays as it was, and `future` takes the place of the rest. */
export function replaceFuture(periods: Periods, future: Periods, now: Instant): Period[] {
  return join([...before(periods, now), ...since(future, now)]);
}

/** The most lists that hold any one instant. */
export function mostAtOnce(lists: readonly Periods[]): number {
  const steps = lists.flat().flatMap((each) => [[each.from, 1] as const, [end(each), -1] as const]);
  let open = 0;
  let most = 0;
  for (const [, step] of steps.sort((a, b) => (a[0] === b[0] ? a[1] - b[1] : a[0] - b[0]))) {
    open += step;
    most = Math.max(most, open);
  }
  return most;
}
