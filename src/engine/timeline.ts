import { Decider } from "../decide/index.js";
import {
  finish,
  nextDue,
  timeStep,
  type Change,
  type Grant,
  type Instant,
  type State,
  type Work,
} from "../model/index.js";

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

  constructor(state: State, decider = Decider.of(state)) {
    this.first = { state, decider, from: -Infinity, until: nextDue(state) ?? Infinity, ended: new Map() };
  }

  after(state: State, changes: readonly Change[]): Timeline {
    return new Timeline(state, this.first.decider.after(state, changes));
  }

  at(instant: Instant): Stretch {
    return instant < this.first.until ? this.first : finish(this.reach(instant));
  }

  /** The same as `at`, which then has it at hand. */
  *reach(instant: Instant): Work<Stretch> {
    const start = this.later.reduce(
      (best, each) => (each.from <= instant && each.from > best.from ? each : best),
      this.first,
    );
    if (instant < start.until) return start;

    let { state, from } = start;
    const ended = new Map(start.ended);
    const changes: Change[] = [];
    for (let step; (step = yield* timeStep(state, instant));) {
      ({ state, at: from } = step);
      for (const change of step.changes) {
        changes.push(change);
        if (change.table === "grants" && change.after?.state === "ENDED") ended.set(change.key, change.after);
      }
    }
    const decider = start.decider.later(state, changes);
    const stretch = { state, decider, from, until: nextDue(state) ?? Infinity, ended };
    if (this.later.push(stretch) > MOST_KEPT) this.later.shift();
    return stretch;
  }
}
