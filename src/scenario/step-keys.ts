import { getNamedType } from "graphql";
import { argumentOf, mutations } from "./schema.js";

/** What a step can do besides a mutation. */
export const OWN_ACTIONS = ["allow", "deny", "check", "query", "clock"];
/** The fields of a check that an allow or deny step takes. */
export const CIRCUMSTANCES = ["resource", "context", "session", "onBehalfOf", "purpose", "at"];
export const ASKED = ["as", "error", "expect"];

export const isAnswer = (action: string) => action === "allow" || action === "deny";

/** All the keys that a step with this action may have. */
export function keysOfStep(action: string): string[] {
  if (action === "clock") return ["clock", "as"];
  if (isAnswer(action)) return ["allow", "deny", ...CIRCUMSTANCES, "as", "error"];
  const field = mutations().get(action);
  return [
    action,
    ...ASKED,
    ...(field && argumentOf(field, "dryRun") ? ["dryRun"] : []),
    ...(field && getNamedType(field.type).name === "Outcome" ? ["refused"] : []),
  ];
}
