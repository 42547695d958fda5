import { RRuleTemporal } from "rrule-temporal";
import { Temporal } from "temporal-polyfill";
import { BoundedCache } from "../bounded-cache.js";
import { LAST_INSTANT, type Instant } from "./instant.js";
import { BadRecurrence, type Rule } from "./recurrence-rule.js";

export interface Window {
  readonly from: Instant;
  readonly until: Instant;
}

const DAY = 86_400_000;
const YEAR = 366 * DAY;
/** Windows are worked out a stretch at a time, so that most questions are a look in a short list. */
const STRETCH = 16 * DAY;
/** Longer than a year, so that it holds a start of any ordinary rule. */
const SEARCH_STEP = 2 * YEAR;
/** How far from `start` the first window, and the last of a COUNT, are looked for. */
const SEARCH_YEARS = 30;

/** The windows of one recurrence. */
export class Schedule {
  /** Local times, written as UTC. Given the zone, the library would first list its changes up to the year asked for. */
  readonly #localStarts: RRuleTemporal;
  readonly #first: Instant;
  readonly #last: Instant;
  readonly #stretches = new BoundedCache<number, readonly Window[]>(4);
  readonly #laterStarts = new BoundedCache<Instant, readonly Instant[]>(2);

  constructor(
    private readonly start: Temporal.PlainDateTime,
    rule: Rule,
    private readonly timeZone: string,
    private readonly length: Temporal.Duration | Temporal.PlainTime,
    /** No window is longer. */
    private readonly longest: number,
  ) {
    const { count, until, ...pattern } = rule;
    this.#localStarts = new RRuleTemporal({
      ...pattern,
      dtstart: start.toZonedDateTime("UTC"),
      tzid: "UTC",
      cache: false,
      maxIterations: 5_000,
      maxCandidateEvaluations: 50_000,
    });

    // COUNT is turned into a last start here, so that no later question has to count from the beginning.
    const from = start.toZonedDateTime(timeZone).startOfDay().epochMilliseconds;
    const found = this.#search(from, count ?? 1);
    const limit = until?.epochMilliseconds ?? LAST_INSTANT;
    if (found[0] === undefined) throw new BadRecurrence(`rrule gives no window within ${SEARCH_YEARS} years of start`);
    if (found[0] > limit) throw new BadRecurrence("UNTIL is before the first window");
    if (count !== undefined && found.length < count) {
      throw new BadRecurrence(`COUNT is not reached within ${SEARCH_YEARS} years of start; use UNTIL`);
    }
    this.#first = found[0];
    this.#last = count === undefined ? limit : (found[count - 1] ?? limit);
  }

  windowAt(instant: Instant): Window | undefined {
    if (instant < this.#first || instant > this.#last + this.longest) return undefined;
    return this.#windowsNear(instant).findLast(({ from, until }) => from <= instant && instant < until);
  }

  /** When the next window opens or, if that is years away, how far there is none. Infinity after the last. */
  nextStart(instant: Instant): Instant {
    if (instant < this.#first) return this.#first;
    if (instant >= this.#last) return Infinity;
    for (const near of [instant, instant + STRETCH]) {
      const next = this.#windowsNear(near).find(({ from }) => from > instant);
      if (next) return next.from;
    }
    const day = Math.floor(instant / DAY) * DAY;
    const end = day + SEARCH_STEP;
    const later = this.#laterStarts.get(day, () => this.#between(day, Math.min(end, this.#last)));
    return later.find((start) => start > instant) ?? (end < this.#last ? end : Infinity);
  }

  #windowsNear(instant: Instant): readonly Window[] {
    const stretch = Math.floor(instant / STRETCH);
    return this.#stretches.get(stretch, () => this.#windowsOf(stretch * STRETCH));
  }

  #search(from: Instant, wanted: number): Instant[] {
    const found: Instant[] = [];
    const end = from + SEARCH_YEARS * YEAR;
    for (let at = from, step = STRETCH; at < end && found.length < wanted; at += step, step = SEARCH_STEP) {
      found.push(...this.#between(at, at + step - 1));
    }
    return found;
  }

  /** Those that begin in the stretch, and the last before it: no earlier one ends later than that. */
  #windowsOf(from: Instant): Window[] {
    const between = (a: Instant, b: Instant) => this.#between(Math.max(a, this.#first), Math.min(b, this.#last));
    const earliest = from - this.longest;
    let before: Instant | undefined;
    for (let to = from, step = STRETCH; before === undefined && to > earliest; to -= step, step = SEARCH_STEP) {
      before = between(Math.max(to - step, earliest), to - 1).at(-1);
    }
    const starts = [...(before === undefined ? [] : [before]), ...between(from, from + STRETCH - 1)];
    return starts.map((start) => ({ from: start, until: this.#endOf(start) }));
  }

  #between(from: Instant, to: Instant): Instant[] {
    if (from > to) return [];
    // No zone is as much as a day from UTC.
    return this.#localStarts.between(new Date(from - DAY), new Date(to + DAY), true).flatMap((each) => {
      const local = new Temporal.PlainDate(each.year, each.month, each.day).toPlainDateTime(this.start.toPlainTime());
      const zoned = local.toZonedDateTime(this.timeZone);
      const skipped = !zoned.toPlainDateTime().equals(local);
      return skipped || zoned.epochMilliseconds < from || zoned.epochMilliseconds > to ? [] : [zoned.epochMilliseconds];
    });
  }

  #endOf(from: Instant): Instant {
    const start = Temporal.Instant.fromEpochMilliseconds(from).toZonedDateTimeISO(this.timeZone);
    if (this.length instanceof Temporal.Duration) return start.add(this.length).epochMilliseconds;
    const days = Temporal.PlainTime.compare(this.length, start.toPlainTime()) > 0 ? 0 : 1;
    const end = start.toPlainDate().add({ days }).toPlainDateTime(this.length);
    return end.toZonedDateTime(this.timeZone).epochMilliseconds;
  }
}
