import type { Refusal } from "../api/fragments.js";
import { names } from "./names.js";

type Wording = (parts: { who: string; what: string }) => string;

/** The server's own sentence is exact, and speaks of ids and rules. These go before it. */
const LEADS: Partial<Record<Refusal["code"], Wording>> = {
  CONFLICT: () => "Something has changed since you looked.",
  CYCLE: () => "That would go round in a circle.",
  NOT_AUTHORIZED: () => "You are not allowed to do that.",
  NOT_HELD: () => "That is not held here.",
  NOT_DELEGABLE: ({ what }) => `${what || "That"} cannot be lent.`,
  ABILITY_INDIVISIBLE: () => "That belongs to a set which goes whole or not at all.",
  NO_RULE: () => "Your organisation's rules do not allow that.",
  PREREQUISITE_UNMET: ({ who }) => `${who} cannot be given this.`,
  NOT_QUALIFIED: ({ who, what }) => `${who} would need to qualify for ${what || "this"} first.`,
  NOT_TRUSTED: ({ who, what }) => `${who} would need a higher trust level for ${what || "this"}.`,
  SCOPE_EXCEEDS_SOURCE: () => "That goes beyond where you hold it yourself.",
  VALIDITY_EXCEEDS_SOURCE: () => "That goes beyond the time for which you hold it yourself.",
  DEPTH_EXCEEDED: () => "It cannot be passed on that far.",
  WIDTH_EXCEEDED: () => "You have already lent this to as many as you may.",
  DURATION_EXCEEDED: () => "That is longer, or further ahead, than is allowed.",
  ALREADY_TRANSFERRED: () => "You have already transferred this for that time.",
  BLOCKED: () => "A suspension stands in the way.",
  DENIED: () => "That is not allowed.",
  OBLIGATION_UNMET: () => "Something has to be agreed to or done first.",
  ALLOWANCE_USED_UP: () => "There is not enough left of the allowance.",
  FULL: () => "As many as may are already using it.",
  NOT_IN_FORCE: () => "It is not in force at this time.",
  ACTIVATIONS_USED_UP: () => "It has been switched on as often as it may be.",
  DEPENDENCY_UNMET: () => "It depends on what someone else has switched on.",
  CONSTRAINT_VIOLATED: ({ who }) => `${who} would end up with access that your organisation does not allow.`,
};

export function leadOf({ code, users, permissions }: Refusal): string | undefined {
  return LEADS[code]?.({ who: names(users) || "They", what: names(permissions) });
}
