import type { Block } from "./blocks/records.js";
import { HANDLERS } from "./commands.js";
import { settle } from "./endings/settle.js";
import { EFFECTS } from "./grants/effects.js";
import type { Grant } from "./grants/records.js";
import { byId } from "./ids.js";
import { parse } from "./input/faults.js";
import { inputSchemas, type CommandName, type Request } from "./input/requests.js";
import { requireWithinRecordLimit } from "./limits.js";
import { refuse, Refused, type Refusal } from "./refusal.js";
import type { Change } from "./state/change.js";
import { Draft } from "./state/draft.js";
import type { State } from "./state/state.js";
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
  readonly state: State;
  readonly changes: readonly Change[];
  readonly created: readonly Grant[];
  readonly changed: readonly Grant[];
  readonly ended: readonly Grant[];
  readonly stillHeldVia: readonly Grant[];
  readonly blocks: readonly Block[];
  readonly warnings: readonly string[];
}

export function refused(state: State, refusals: readonly Refusal[]): Execution {
  return {
    refusals,
    state,
    changes: [],
    created: [],
    changed: [],
    ended: [],
    stillHeldVia: [],
    blocks: [],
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

function* run<Name extends CommandName>(write: Write, { name, input }: Command<Name>): Work {
  const { draft, now, limits } = write;
  requireEnabledCaller(write);
  yield* HANDLERS[name](write, parse(inputSchemas(limits)[name], input) as Request<Name>) ?? [];
  const isNewRecord = ({ table, before }: Change) => before === null && table !== "counters" && table !== "receipts";
  requireWithinRecordLimit(draft.changes().filter(isNewRecord).length, limits);

  draft.cause = "SETTLING";
  const guard = () => {
    for (const each of write.guards) each();
  };
  yield* settle(draft, now, { refusesBreachOf: write.refusesBreachOf ?? (() => false), guard });
  for (const each of write.afterSettling) yield* each() ?? [];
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
    warnings: write.warnings,
  };
}

/** Runs a command on a state that is settled up to `now`. It changes nothing, so a dry run is the same call. */
export function* execute(state: State, command: Command, circumstances: Circumstances): Work<Execution> {
  const draft = new Draft(state);
  const write: Write = { ...circumstances, draft, state: draft.state, warnings: [], guards: [], afterSettling: [] };
  try {
    yield* run(write, command);
    return yield* report(write);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    return refused(state, error.refusals);
  }
}
