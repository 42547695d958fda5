import { holdingsOf, type Holding } from "../decision/holding.js";
import { includes, type Question } from "../decision/question.js";
import { missOf } from "../decision/tests.js";
import type { Touched } from "../endings/affected.js";
import { isTrue, pathsReadBy } from "../expression/expression.js";
import { soonest } from "../foresight/horizon.js";
import { turnAfter } from "../foresight/valid-until.js";
import { standingOf } from "../grants/standing.js";
import { MODEL_LIMITS } from "../limits.js";
import { turnOfDisclosures } from "../purposes/disclosing.js";
import type { Draft } from "../state/draft.js";
import type { State } from "../state/state.js";
import { LAST_INSTANT, type Instant } from "../time/instant.js";
import { each, sorted, type Work } from "../work.js";
import { firstFailure } from "./foresee.js";
import { deadlinesOf, isOverdue } from "./obligations.js";
import { footingOn, questionOf, rulesOver, seenBy } from "./occasion.js";
import type { Use, UseEndReason } from "./records.js";
import { close } from "./updates.js";

/** The grant that a use is booked to, if it still gives the permission to the user. The use has been paid for. */
function supportOf(state: State, use: Use, { user, right, setting }: Question): Holding | undefined {
  const [holding] = holdingsOf(state, standingOf(state, user), setting.now, ({ grant }) => grant.id === use.via);
  return holding && includes(holding.path.carried, right) ? { ...holding, allowances: [] } : undefined;
}

const readsClock = (expression: string | null, kind: "decision" | "usage") =>
  expression !== null &&
  pathsReadBy(expression, kind).some(
    ([variable, field]) => variable === "now" || (variable === "use" && field !== "id" && field !== "amount"),
  );

function dependsOnClock(state: State, use: Use, { conditions }: Holding): boolean {
  const onPath = conditions.flatMap(({ whens, carried }) => [...whens, ...carried.conditional.map(({ when }) => when)]);
  const inRules = rulesOver(state, use).flatMap(({ during, obligations }) => [
    during,
    ...obligations.map(({ when, every }) => (every === null ? null : when)),
  ]);
  return onPath.some((one) => readsClock(one, "decision")) || inRules.some((one) => readsClock(one, "usage"));
}

/** An open use as it goes on, with the next instant at which to look at it, or why it is cut off. */
function fateOf(state: State, was: Use, now: Instant): Use | UseEndReason {
  const question = questionOf(state, was, now);
  const holding = question && supportOf(state, was, question);
  if (!question || !holding) return "DENIED";
  const use = { ...was, ...footingOn(state, holding.path, question, was.actors) };
  const deadlines = deadlinesOf(state, use);
  const lapseAt = (instant: Instant): UseEndReason | undefined => {
    if (missOf(state, holding, { ...question, setting: { ...question.setting, now: instant } })) return "DENIED";
    const fails = (during: string | null) => during !== null && !isTrue(during, "usage", seenBy(state, use, instant));
    if (rulesOver(state, use).some(({ during }) => fails(during))) return "CONDITION_FALSE";
    return isOverdue(state, use, deadlines, instant) ? "OBLIGATION_UNMET" : undefined;
  };
  const lapse = lapseAt(now);
  if (lapse) return lapse;

  // All else that time can do to it is a change of the state, which brings it here again.
  const turn = Math.min(
    turnAfter(holding, question, now),
    turnOfDisclosures(state, question),
    soonest(deadlines, ({ at }) => (at > now ? at : null)),
  );
  const isSure = turn > now && !dependsOnClock(state, use, holding);
  const limit = turn > now ? turn : Infinity;
  const due = isSure ? turn : firstFailure((instant) => !lapseAt(instant), now, now - use.activeAt, limit);
  return { ...use, due: due > LAST_INSTANT ? null : due };
}

function* usesAtStake(draft: Draft, rounds: readonly Touched[]): Work<Use[]> {
  const { state } = draft;
  const changes = draft.changes();
  if (rounds.some(({ everything }) => everything) || changes.some(({ table }) => table === "purposes"))
    return state.uses.all();
  const found = new Set<Use>();
  const add = (uses: readonly (Use | undefined)[]) => {
    for (const use of uses) if (use) found.add(use);
  };
  for (const touched of rounds) {
    yield* each(yield* touched.users(state), (user) => {
      add(state.uses.where("user", user));
    });
  }
  yield* each(changes, ({ table, key }) => {
    if (table === "uses") add([state.uses.get(key)]);
    else if (table === "resources") add(state.uses.where("resource", key));
  });
  return [...found];
}

/** Cuts off the open uses that can no longer go on, idlest first. True if any was, since its updates may unsettle more. */
export function* settleUses(draft: Draft, now: Instant, rounds: readonly Touched[]): Work<boolean> {
  let hasCut = false;
  for (const use of yield* sorted(yield* usesAtStake(draft, rounds), (a, b) => a.key - b.key)) {
    const fate = fateOf(draft.state, use, now);
    // Time must do the same on every server, whatever its settings.
    if (typeof fate === "string") close({ draft, now, limits: MODEL_LIMITS }, use, fate);
    else draft.put("uses", fate);
    hasCut ||= typeof fate === "string";
    yield;
  }
  return hasCut;
}
