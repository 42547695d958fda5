import { randomUUID } from "node:crypto";
import {
  execute,
  refused,
  timeStep,
  type CommandName,
  type Execution,
  type History,
  type Instant,
  type ModelLimits,
  type State,
  type Work,
} from "../model/index.js";
import { Archive, headAfter, type Event, type Head, type Lock } from "../store/index.js";
import { commandEvent, refusedEvent, timeEvent } from "./events.js";
import type { InputCopy } from "./input-copy.js";
import { digest } from "./keys.js";
import { Recollection } from "./recollection.js";
import { formatRevision, type Revision } from "./revision.js";
import { inSlices } from "./slices.js";
import type { Caller } from "./types.js";

/** A command, as it waits in the queue. */
export interface Job extends InputCopy {
  readonly caller: Caller;
  readonly name: CommandName;
  readonly dryRun: boolean;
  readonly limits: ModelLimits;
}

/** One step of a batch: a command, or an instant at which something fell due. */
export interface Move {
  readonly job?: Job;
  /** Absent for time, and for a command that threw. */
  readonly execution?: Execution;
  readonly error?: unknown;
  /** Absent if there is nothing to store. */
  readonly event?: Event;
  /** Where the tenant stands after it. */
  readonly head: Revision;
  readonly state: State;
}

/** What a batch would do. Nothing of it is stored or seen yet. */
export interface Plan {
  readonly from: Revision;
  readonly moves: readonly Move[];
  readonly events: readonly Event[];
  readonly state: State;
}

function* run(job: Job, state: State, head: Head, now: Instant, history: History): Work<Execution> {
  if (job.refusal) return refused(state, [job.refusal]);
  const { caller, name, input, limits } = job;
  return yield* execute(
    state,
    { name, input },
    {
      caller: caller.user,
      actingAs: caller.actor !== caller.user,
      actingFor: caller.actingFor ?? null,
      now,
      revision: formatRevision(head),
      history,
      limits,
      newId: randomUUID,
      digest,
    },
  );
}

function eventOf(job: Job, { refusals, changes }: Execution, head: Head, at: Instant): Event | undefined {
  if (job.dryRun) return undefined;
  if (refusals.length > 0) return refusedEvent(head, at, job, refusals);
  return changes.length > 0 ? commandEvent(head, at, job, changes) : undefined;
}

function* draw(jobs: readonly Job[], from: Head, start: State, at: Instant, recollection: Recollection): Work<Plan> {
  const moves: Move[] = [];
  const archive = new Archive();
  const history = recollection.with(archive);
  let [head, state] = [from, start];

  function take(event: Event, after: State): void {
    archive.note(event.changes);
    [head, state] = [headAfter(head, [event]), after];
  }

  for (let step; (step = yield* timeStep(state, at));) {
    const event = timeEvent(head, step.at, step.changes);
    take(event, step.state);
    moves.push({ event, head, state });
  }
  for (const job of jobs) {
    try {
      const execution = yield* run(job, state, head, at, history);
      const event = eventOf(job, execution, head, at);
      if (event) take(event, execution.state);
      moves.push({ job, execution, ...(event && { event }), head, state });
    } catch (error) {
      moves.push({ job, error, head, state });
    }
  }
  return { from, moves, events: moves.flatMap(({ event }) => event ?? []), state };
}

/** Lets time pass up to `at`, then runs each command on its predecessor's result. `state` is that of the lock's head. */
export async function planBatch(jobs: readonly Job[], lock: Lock, state: State, at: Instant): Promise<Plan> {
  const recollection = new Recollection();
  for (;;) {
    const plan = await inSlices(draw(jobs, lock.head, state, at, recollection));
    if (await recollection.confirm(lock)) return plan;
  }
}
