import { isInForce, pathOf, recurrencesOn, type Path } from "../grants/path.js";
import { reachesUser } from "../grants/reach.js";
import type { Draft } from "../state/draft.js";
import type { State } from "../state/state.js";
import { earliest, type Instant } from "../time/instant.js";
import { periodAt } from "../time/periods.js";
import { windowAt } from "../time/recurrence.js";
import { activeBreaches, type Active } from "./active.js";
import { isOutOfTime, withinLimit } from "./break-glass.js";
import type { Activation, Occasion } from "./records.js";
import { unmetDependencies } from "./tickets.js";

/** When an activation through a grant that is in force lapses. Windows that it was made in count too. */
export function lapseOf(
  path: Path,
  madeIn: Instant | null,
  stated: Occasion | undefined,
  now: Instant,
): Pick<Activation, "windowCloses" | "until" | "occasion"> {
  const windowCloses = recurrencesOn(path).reduce(
    (first, each) => earliest(first, windowAt(each, now)?.until ?? now),
    madeIn,
  );
  const until = earliest(windowCloses, periodAt(path.grant.periods, now)?.until ?? null);
  if (!stated) return { windowCloses, until };
  const occasion = withinLimit(path, stated);
  return { windowCloses, until: earliest(until, occasion.deadline), occasion };
}

/** The path of an activation that can go on, leaving separations aside. */
function supportOf(state: State, user: string, activation: Activation, now: Instant): Path | undefined {
  const grant = state.grants.get(activation.grant);
  if (!grant || (activation.windowCloses ?? Infinity) <= now) return undefined;
  const path = pathOf(state, grant);
  const supported =
    isInForce(path, now) &&
    !isOutOfTime(path, activation, now) &&
    reachesUser(state, path, user) &&
    (activation.role === null || path.carried.roles.has(activation.role)) &&
    unmetDependencies(state, path).length === 0;
  return supported ? path : undefined;
}

/** Closes a user's sessions that are over, and ends the activations that have lost their support. Of two that clash, the newer goes. */
export function settleSessions(draft: Draft, user: string, now: Instant): void {
  const { state } = draft;
  for (const { id, until } of state.sessions.where("user", user)) {
    if (until <= now || !state.users.has(user)) draft.remove("sessions", id);
  }
  const sessions = state.sessions.where("user", user);
  const actives: Active[] = [];
  const goingOn = new Map<number, Activation>();
  for (const activation of sessions.flatMap(({ activations }) => activations).sort((a, b) => a.key - b.key)) {
    const path = supportOf(state, user, activation, now);
    if (!path || activeBreaches(state, user, [...actives, { path, role: activation.role }]).length > 0) continue;
    actives.push({ path, role: activation.role });
    goingOn.set(activation.key, { ...activation, ...lapseOf(path, activation.windowCloses, activation.occasion, now) });
  }
  for (const session of sessions) {
    draft.put("sessions", {
      ...session,
      activations: session.activations.flatMap(({ key }) => goingOn.get(key) ?? []),
    });
  }
}
