import { discreetly } from "./administration/discretion.js";
import type { Block } from "./blocks/records.js";
import { HANDLERS } from "./commands.js";
import { warnOfShortages } from "./constraints/too-few.js";
import { settle } from "./endings/settle.js";
import { EFFECTS } from "./grants/effects.js";
import type { Grant } from "./grants/records.js";
import { byId } from "./ids.js";
import { parse } from "./input/faults.js";
import { inputSchemas, type CommandName, type Request } from "./input/requests.js";
import { subjectOf } from "./input/subjects.js";
import { requireWithinRecordLimit } from "./limits.js";
import { placed, refuse, Refused, type Refusal } from "./refusal.js";
import type { Change } from "./state/change.js";
import { Draft } from "./state/draft.js";
import type { State } from "./state/state.js";
import { useAfter } from "./usage/effects.js";
import type { Use } from "./usage/records.js";
import { quote } from "./words.js";
import { flatMapped, sorted, type Work } from "./work.js";
import type { Circumstances, Write } from "./write.js";

export interface Command<Name extends CommandName = CommandName> {
  readonly name: Name;
  readonly input: unknown;
}

/** With any refusal, the state is the one that was given and every other list is empty. Lists of grants are by id. */
export interface Execution {
  readonly refusals: readonly Refusal[];
  /** The state that was given. */
  readonly base: State;
  readonly state: State;
  readonly changes: readonly Change[];
  readonly created: readonly Grant[];
  readonly changed: readonly Grant[];
  readonly ended: readonly Grant[];
  readonly stillHeldVia: readonly Grant[];
  readonly blocks: readonly Block[];
  /** The use that the command names, as it leaves it. */
  readonly use: Use | null;
  readonly warnings: readonly string[];
}

export function refused(state: State, refusals: readonly Refusal[]): Execution {
  return {
    refusals,
    base: state,
    state,
    changes: [],
    created: [],
    changed: [],
    ended: [],
    stillHeldVia: [],
    blocks: [],
    use: null,
    warnings: [],
  };
}

function requireEnabledCaller({ state, caller }: Write): void {
  if (caller === null) return;
  const user =
    state.users.get(caller) ?? refuse("NOT_AUTHORIZED", `There is no user ${quote(caller)} to make this write.`);
  if (user.disabled)
    refuse("NOT_AUTHORIZED", `${quote(caller)} is disabled, and can write nothing until they are enabled.`);
}

export function beginWrite(state: State, circumstances: Circumstances): Write {
  const draft = new Draft(state);
  return Object.assign({}, circumstances, { draft, state: draft.state, warnings: [], guards: [], afterSettling: [] });
}

/** `settles` is asked once the command has done its own part. */
function* run<Name extends CommandName>(write: Write, { name, input }: Command<Name>, settles = () => true): Work {
  requireEnabledCaller(write);
  const request = parse(inputSchemas(write.limits)[name], input) as Request<Name>;
  try {
    yield* HANDLERS[name](write, request) ?? [];
    if (settles()) yield* conclude(write);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    const refusals = placed(error.refusals, (path) => (path.length > 0 ? path : subjectOf(name, input)));
    throw new Refused(discreetly({ ...write, state: write.draft.base }, name, request, refusals));
  }
}

function* conclude(write: Write): Work {
  const { draft, now, limits } = write;
  const isNewRecord = ({ table, before }: Change) => before === null && table !== "counters" && table !== "receipts";
  requireWithinRecordLimit(draft.changes().filter(isNewRecord).length, limits);

  draft.cause = "SETTLING";
  const guard = () => {
    for (const each of write.guards) each();
  };
  yield* settle(draft, now, { refusesBreachOf: write.refusesBreachOf ?? (() => false), guard });
  for (const each of write.afterSettling) yield* each() ?? [];
  if (write.state.constraints.size > 0) yield* warnOfShortages(write);
}

function* report(write: Write): Work<Execution> {
  const changes = write.draft.changes();
  function* those(test: (before: Grant | null, after: Grant) => boolean): Work<Grant[]> {
    const passing = (change: Change) =>
      change.table === "grants" && change.after && test(change.before, change.after) ? [change.after] : [];
    return yield* sorted(yield* flatMapped(changes, passing), byId);
  }
  return {
    refusals: [],
    base: write.draft.base,
    state: changes.length > 0 ? write.draft.finish() : write.draft.base,
    changes,
    created: write.repeats?.toSorted(byId) ?? (yield* those(EFFECTS.created)),
    changed: yield* those(EFFECTS.changed),
    ended: yield* those(EFFECTS.ended),
    stillHeldVia: write.stillHeldVia?.toSorted(byId) ?? [],
    blocks: changes
      .filter((change) => change.table === "blocks")
      .flatMap(({ before, after }) => after ?? before ?? [])
      .sort(byId),
    use: write.use ? useAfter(changes, write.use) : null,
    warnings: write.warnings,
  };
}

/** Runs a command on a state that is settled up to `now`. It changes nothing, so a dry run is the same call. */
export function* execute(state: State, command: Command, circumstances: Circumstances): Work<Execution> {
  const write = beginWrite(state, circumstances);
  try {
    yield* run(write, command);
    return yield* report(write);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    return refused(state, error.refusals);
  }
}

/**
 * Whether a command that acts on one delegation or block would go through. What follows from it is worked out only if
 * that could still refuse it, so asking about the top of a large tree does not walk the tree.
 */
export function* allows(state: State, command: Command, circumstances: Circumstances): Work<boolean> {
  const write = beginWrite(state, circumstances);
  try {
    yield* run(write, command, () => write.refusesBreachOf !== undefined || write.guards.length > 0);
    return true;
  } catch (error) {
    if (error instanceof Refused) return false;
    throw error;
  }
}
