import { approversOf, spanOf, whatOf, whereOf } from "../words/grants.js";
import { counted, holderName, listed, names } from "../words/names.js";
import { LEVELS, purposesOf } from "../words/purposes.js";
import { moment, windowsOf } from "../words/time.js";
import type { Outcome } from "./operations.js";

/** What a request does, from the delegation that the server made of it. The form names its source, so there is one. */
export function sentenceOf({ created: [grant] }: Outcome): string {
  if (grant?.__typename !== "Delegation") return "";
  const { mode, furtherSteps: steps, except, recurrence, when, purposes, level } = grant;
  const who = holderName(grant.holder);
  const what = `“${whatOf(grant)}”` + (except.length > 0 ? ` (without ${names(except)})` : "") + whereOf(grant);
  const consents = listed([
    ...(grant.acceptance === "AWAITED" ? ["they accept"] : []),
    ...(grant.approval === "AWAITED" ? [`it is approved (by ${approversOf(grant)})`] : []),
  ]);
  const opening = consents ? `Once ${consents}, ${who}` : who;
  if (mode === "HANDOVER") return `${opening} will take over ${what} from you for good.`;
  const limits = [
    recurrence && `${windowsOf(recurrence)} only`,
    when && `only if ${when}`,
    purposes && `only for ${purposesOf(purposes)}`,
    level && LEVELS[level].toLowerCase(),
  ]
    .filter(Boolean)
    .join("; ");
  const times = steps === null ? "freely" : steps === 1 ? "once" : counted(steps, "time");
  return [
    `${opening} will have ${what} ${spanOf(grant, moment)}`,
    limits && ` (${limits})`,
    mode === "TRANSFER" ? " in your place" : "",
    mode === "RELAY" ? `, only to pass it on ${times}` : steps === 0 ? "" : `, and may pass it on ${times}`,
    ".",
  ].join("");
}
