import { spanOf, waitOf } from "../words/grants.js";
import { nameOf } from "../words/names.js";
import { purposesOf } from "../words/purposes.js";
import { moment, windowsOf } from "../words/time.js";
import type { Grounds } from "./operations.js";

type Miss = NonNullable<Grounds["misses"]>[number];

const REASONS: Partial<Record<string, (miss: Miss) => string>> = {
  PENDING: ({ grant }) => `It is still waiting for ${grant.__typename === "Delegation" ? waitOf(grant) : "consent"}.`,
  RELAY_ONLY: () => "It is only for passing on.",
  OTHER_PRINCIPAL: () => "It comes from someone else.",
  OUTSIDE_VALIDITY: ({ grant }) =>
    `It, or what it comes from, is not in force at that time. It runs ${spanOf(grant, moment)}${grant.recurrence ? `: ${windowsOf(grant.recurrence)}` : ""}.`,
  OUT_OF_SCOPE: ({ grant }) => `It holds only in ${grant.scope ?? ""}. Name something there under “On what”.`,
  CONDITION_FALSE: ({ expression }) =>
    `It needs this to be true: ${expression ?? "a condition"}. Facts can be given under “More options”.`,
  DELEGATOR_DISABLED: () => "It is paused, since someone who passed it on is disabled.",
  BLOCKED: ({ block }) =>
    `It is suspended${block?.createdBy ? ` by ${nameOf(block.createdBy)}` : ""}${block?.reason ? `: ${block.reason}` : "."}`,
  TRANSFERRED: () => "It has been transferred to someone else for now.",
  NEEDS_ACTIVATION: ({ grant }) =>
    grant.maxActivation
      ? "It is for emergencies: its holder has to break glass first, under “My access”."
      : "Its holder has to switch it on first, under “My access”.",
  OTHER_PURPOSE: ({ grant }) =>
    `It is only for ${grant.__typename === "Delegation" && grant.purposes ? purposesOf(grant.purposes) : "certain purposes"}. A purpose can be given under “More options”.`,
  ALLOWANCE_USED_UP: () => "Its allowance, or one that it shares further up, is used up.",
  NOT_DISCLOSED: () =>
    "This data is not disclosed to them for that purpose, or its owner does not allow it. A purpose can be given under “More options”.",
};

export const missOf = (miss: Miss) => REASONS[miss.reason]?.(miss) ?? `It fails the test ${miss.reason}.`;
