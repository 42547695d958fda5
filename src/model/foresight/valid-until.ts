import { isAnyTrue } from "../decision/conditions.js";
import { holdingsOf, type Holding } from "../decision/holding.js";
import { includes, type Meets, type Question } from "../decision/question.js";
import { allowing, missesForGood, missOf } from "../decision/tests.js";
import { parseTerm } from "../expression/residue.js";
import { pathsIn } from "../expression/term.js";
import { bestFirst, depthOf, isDelegated, recurrencesOn, type Path } from "../grants/path.js";
import { pathsToward } from "../grants/reach.js";
import { covers, restricts } from "../grants/scope.js";
import { stretchesOf } from "../grants/standing.js";
import { turnOfDisclosures } from "../purposes/disclosing.js";
import { isActive } from "../sessions/active.js";
import { alwaysNeedsActivation } from "../sessions/needs.js";
import type { State } from "../state/state.js";
import { LAST_INSTANT, type Instant } from "../time/instant.js";
import { firstFrom, isOver, nextEdge, periodAt } from "../time/periods.js";
import { nextTurn } from "../time/recurrence.js";
import { nextUpdateByTime } from "../usage/foresee.js";
import { Horizon, soonest } from "./horizon.js";

/** Windows may go on opening and closing for ever without changing the answer. */
const MOST_TURNS = 24;

const readsNow = (expression: string) => pathsIn(parseTerm(expression)).some(([variable]) => variable === "now");

/** When a grant may next come into force, or go out of it. */
function turnOfValidity(path: Path, instant: Instant): Instant {
  const { periods } = path.grant;
  const windows = periodAt(periods, instant) ? recurrencesOn(path) : [];
  return Math.min(
    nextEdge(periods, instant),
    soonest(windows, (recurrence) => nextTurn(recurrence, instant)),
  );
}

/** The next instant that is written in a holding itself. */
export function turnAfter(
  { path, blocked, transfers }: Holding,
  { right, setting }: Question,
  instant: Instant,
): Instant {
  const taking = transfers.filter(
    ({ takes, grant }) => includes(takes, right) && restricts(grant.scope, setting.resource),
  );
  return Math.min(
    soonest([path, ...taking], (each) => turnOfValidity(each, instant)),
    soonest(
      blocked.flatMap(({ blocks }) => blocks),
      ({ until }) => (until !== null && until > instant ? until : null),
    ),
  );
}

function allowsAt(state: State, holding: Holding, question: Question, now: Instant): boolean {
  const blocked = holding.blocked.map(({ path, blocks }) => ({
    path,
    blocks: blocks.filter(({ until }) => until === null || until > now),
  }));
  return missOf(state, { ...holding, blocked }, { ...question, setting: { ...question.setting, now } }) === undefined;
}

/** Only a write activates a grant. */
function isHopeless(state: State, holding: Holding, question: Question): boolean {
  const mustBeActive = question.setting.session !== null || alwaysNeedsActivation(holding.path);
  return missesForGood(state, holding, question) || (mustBeActive && !isActive(state, holding.path, question));
}

/** When a holding may begin to allow, or cease to. Nothing past `limit` is looked for. */
function changeOf(state: State, holding: Holding, question: Question, horizon: Horizon, limit: Instant): Instant {
  const { now } = question.setting;
  const clock = { isRead: false };
  const meets: Meets = (expressions, seen) => {
    const timeless = expressions.filter((expression) => !readsNow(expression));
    if (isAnyTrue(timeless, seen)) return true;
    if (timeless.length === expressions.length) return false;
    return (clock.isRead = true);
  };
  const asked = { ...question, meets };
  if (isHopeless(state, holding, asked)) return Infinity;
  const today = allowsAt(state, holding, asked, now);
  const end = Math.min(limit, horizon.of(holding, question), turnOfDisclosures(state, question));
  let instant = now;
  for (let turns = 0; turns < MOST_TURNS && !clock.isRead; turns++) {
    instant = Math.min(turnAfter(holding, question, instant), end);
    if (instant === end || allowsAt(state, holding, asked, instant) !== today) break;
    if (isOver(holding.path.grant.periods, instant)) return Infinity;
  }
  return clock.isRead ? now : instant;
}

/** When a delegation that does not reach the user yet may first allow. */
function arrivalOf(state: State, path: Path, question: Question, horizon: Horizon): Instant {
  const { user, setting } = question;
  const turn = isDelegated(path) ? horizon.turnOfReach(path, user.id) : Infinity;
  const today = turn === Infinity ? undefined : horizon.standingOf(user.id);
  const then = today && stretchesOf(today, setting.now).find(({ period }) => period.from === turn);
  // With no such stretch it is trust that turns, if anything does.
  if (!then) return Math.max(turn, firstFrom(path.grant.periods));
  const [holding] = holdingsOf(state, then.standing, setting.now, ({ grant }) => grant.id === path.grant.id);
  const meets: Meets = (expressions, seen) => expressions.some(readsNow) || isAnyTrue(expressions, seen);
  if (holding && isHopeless(state, holding, { ...question, meets })) return Infinity;
  return Math.max(turn, firstFrom(path.grant.periods));
}

/** Whether no attribute, of anyone or anything, has a bearing on it. */
function ignoresAttributes({ path, conditions, discloses, transfers, needsActivation }: Holding): boolean {
  return !isDelegated(path) && conditions.length + transfers.length === 0 && !discloses && !needsActivation;
}

/** Whether a worse grant would be the better one if every link between it and its root were spliced out. */
function mayOvertake({ grant }: Path, best: Path): boolean {
  return (1 - depthOf(best.grant) || grant.key - best.grant.key) < 0;
}

/**
 * Until this instant, if nothing is written, a check gives the same yes or no through the same grant. Null is for ever.
 * `holdings` are all of the user's, best first; with `via`, only that grant counts.
 */
export function validUntil(
  state: State,
  holdings: readonly Holding[],
  question: Question,
  via: string | null,
): Instant | null {
  const { user, right, setting } = question;
  if (user.disabled) return null;
  const counts = ({ carried, grant }: Path) => includes(carried, right) && (via === null || grant.id === via);
  const held = holdings.filter(({ path }) => counts(path));
  const deciding = allowing(state, held, question);
  // A worse grant than the one that allows can change nothing before that one does, unless it rises above it.
  const matters = (path: Path) => !deciding || bestFirst(path, deciding.path) <= 0;

  const horizon = new Horizon(state, setting.now);
  let first = Infinity;
  const update = nextUpdateByTime(state);
  for (const holding of held.filter(({ path }) => matters(path)).reverse()) {
    if (!ignoresAttributes(holding)) first = Math.min(first, update);
    first = Math.min(first, changeOf(state, holding, question, horizon, first));
  }
  const standing = horizon.standingOf(user.id);
  const reaching = new Set(held.map(({ path }) => path.grant.id));
  for (const path of standing ? pathsToward(state, standing) : []) {
    if (!counts(path) || !covers(path.grant.scope, setting.resource)) continue;
    if (deciding && !matters(path)) {
      if (mayOvertake(path, deciding.path)) first = Math.min(first, update, horizon.ofRise(path));
    } else if (!reaching.has(path.grant.id)) first = Math.min(first, update, arrivalOf(state, path, question, horizon));
  }
  return first > LAST_INSTANT ? null : first;
}
