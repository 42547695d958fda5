import { Decider } from "../decide/index.js";
import { nextDue, timeSteps, type Change, type Grant, type Instant, type State } from "../model/index.js";

/** A state for as long as time alone does not change it. */
export interface Stretch {
  readonly state: State;
  readonly decider: Decider;
  readonly from: Instant;
  readonly until: Instant;
  /** What time has ended since the first stretch. */
  readonly ended: ReadonlyMap<string, Grant>;
}

const MOST_KEPT = 8;

/** One revision of a tenant as it will be at later instants, if nothing more is written. */
export class Timeline {
  readonly first: Stretch;
  private readonly later: Stretch[] = [];

  constructor(state: State, decider = new Decider(state)) {
    this.first = { state, decider, from: -Infinity, until: nextDue(state) ?? Infinity, ended: new Map() };
  }

  after(state: State, changes: readonly Change[]): Timeline {
    return new Timeline(state, this.first.decider.after(state, changes));
  }

  at(instant: Instant): Stretch {
    if (instant < this.first.until) return this.first;
    const start = this.later.reduce(
      (best, each) => (each.from <= instant && each.from > best.from ? each : best),
      this.first,
    );
    if (instant < start.until) return start;

    let { state, from } = start;
    const ended = new Map(start.ended);
    for (const step of timeSteps(state, instant)) {
      ({ state, at: from } = step);
      for (const { table, key, after } of step.changes)
        if (table === "grants" && after?.state === "ENDED") ended.set(key, after);
    }
    const stretch = { state, decider: new Decider(state), from, until: nextDue(state) ?? Infinity, ended };
    if (this.later.push(stretch) > MOST_KEPT) this.later.shift();
    return stretch;
  }
}
