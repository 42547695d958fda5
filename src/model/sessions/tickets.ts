import { isDelegated, recurrencesOn, type Path } from "../grants/path.js";
import type { Delegation } from "../grants/records.js";
import { refusal, type Refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { windowAt } from "../time/recurrence.js";
import { capitalize, counted, describeGrant, quote } from "../words.js";
import { activeFor, activeRights } from "./active.js";

export function unmetDependencies(state: State, path: Path): Refusal[] {
  const ticket = isDelegated(path) ? path.grant.ticket : null;
  if (!ticket) return [];
  const isOn = ({ user, role }: { user: string; role: string }) =>
    activeFor(state, user).some((active) => activeRights(state.catalogue, active).roles.has(role));
  return [
    ...ticket.whileActive
      .filter((each) => !isOn(each))
      .map(({ user, role }) => ({ user, state: `has role ${quote(role)}` })),
    ...ticket.whileInactive
      .filter(isOn)
      .map(({ user, role }) => ({ user, state: `does not have role ${quote(role)}` })),
  ].map(({ user, state }) =>
    refusal(
      "DEPENDENCY_UNMET",
      `${capitalize(describeGrant(path.grant))} can be active only while ${quote(user)} ${state} active.`,
      { users: [user] },
    ),
  );
}

export function isCounted(path: Path): path is Path<Delegation> {
  return isDelegated(path) && (path.grant.ticket?.maxActivations ?? null) !== null;
}

/** The ticket's count after one more activation. Its window is that of the nearest recurrence on its path. */
export function afterSpending(path: Path<Delegation>, now: Instant): NonNullable<Delegation["spent"]> {
  const { ticket, spent } = path.grant;
  const [recurrence] = ticket?.per === "WINDOW" ? recurrencesOn(path) : [];
  const window = (recurrence && windowAt(recurrence, now)?.from) ?? null;
  return { activations: (spent?.window === window ? spent.activations : 0) + 1, window };
}

export function usedUp(path: Path<Delegation>, now: Instant): Refusal[] {
  const most = path.grant.ticket?.maxActivations ?? Infinity;
  const { activations, window } = afterSpending(path, now);
  if (activations <= most) return [];
  const remedy =
    window === null
      ? "in all, and none is left; ask for a new delegation"
      : "in each window, and none is left; wait for the next";
  return [
    refusal(
      "ACTIVATIONS_USED_UP",
      `${capitalize(describeGrant(path.grant))} allows ${counted(most, "activation")} ${remedy}.`,
    ),
  ];
}
