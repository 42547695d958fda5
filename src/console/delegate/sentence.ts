import type { Delegation, Grant } from "../api/fragments.js";
import { allowanceOf } from "../words/allowances.js";
import { approversOf, spanOf, whatOf, whereOf } from "../words/grants.js";
import { counted, holderName, listed, nameOf, names } from "../words/names.js";
import { LEVELS, purposesOf } from "../words/purposes.js";
import { moment, windowsOf } from "../words/time.js";

/** Of more delegations than this, only the number is told. */
const MOST_TOLD = 3;

function openingOf(grant: Delegation): string {
  if (grant.isRequest) return `If ${nameOf(grant.delegator)} agrees, you`;
  const consents = listed([
    ...(grant.acceptance === "AWAITED" ? ["they accept"] : []),
    ...(grant.approval === "AWAITED" ? [`it is approved (by ${approversOf(grant)})`] : []),
  ]);
  return consents ? `Once ${consents}, ${holderName(grant.holder)}` : holderName(grant.holder);
}

function limitsOf({ recurrence, when, purposes, level, allowance }: Delegation): string {
  return [
    allowance && `at most ${allowanceOf(allowance)}`,
    recurrence && `${windowsOf(recurrence)} only`,
    when && `only if ${when}`,
    purposes && `only for ${purposesOf(purposes)}`,
    level && LEVELS[level].toLowerCase(),
  ]
    .filter(Boolean)
    .join("; ");
}

function giftOf(grant: Grant): string {
  if (grant.__typename !== "Delegation") return "";
  const { mode, furtherSteps: steps, except } = grant;
  const what = `“${whatOf(grant)}”` + (except.length > 0 ? ` (without ${names(except)})` : "") + whereOf(grant);
  if (mode === "HANDOVER") return `${openingOf(grant)} will take over ${what} from you for good.`;
  const limits = limitsOf(grant);
  const times = steps === null ? "freely" : steps === 1 ? "once" : counted(steps, "time");
  return [
    `${openingOf(grant)} will have ${what} ${spanOf(grant, moment)}`,
    limits && ` (${limits})`,
    mode === "TRANSFER" ? " in your place" : "",
    mode === "RELAY" ? `, only to pass it on ${times}` : steps === 0 ? "" : `, and may pass it on ${times}`,
    ".",
  ].join("");
}

/** What a write does, from the delegations that the server made of it: one for each source. */
export function sentenceOf({ created }: { created: readonly Grant[] }): string {
  const rest = created.length - MOST_TOLD;
  return [...created.slice(0, MOST_TOLD).map(giftOf), ...(rest > 0 ? [`And ${counted(rest, "more loan")}.`] : [])].join(
    " ",
  );
}
