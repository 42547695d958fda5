import type { Grant } from "../api/fragments.js";
import { heldOf, isRequest, MODES, spanOf } from "../words/grants.js";
import { capitalised, counted, holderName, listed, nameOf } from "../words/names.js";
import { localised } from "../words/time.js";
import { COMMANDS } from "./commands.js";
import type { Event } from "./operations.js";

function whoOf({ actor, actedAs, command }: Event): string {
  if (!actor) return command === "time" ? "Locum" : "The operator";
  return actedAs && actedAs.id !== actor.id ? `${nameOf(actor)}, as ${nameOf(actedAs)},` : nameOf(actor);
}

const theirs = (grant: Grant) => `${heldOf(grant)} for ${holderName(grant.holder)}`;

function lending(grant: Grant, { actor, actedAs }: Event): string {
  // An heir who may not read the old assignment is shown the offer as what it has become.
  if (grant.__typename === "Assignment") return `offered to hand over ${heldOf(grant)} to ${holderName(grant.holder)}`;
  const { mode, delegator, state } = grant;
  return [
    `${state === "PENDING" ? `offered to ${MODES[mode].verb}` : MODES[mode].did} ${heldOf(grant)} to ${holderName(grant.holder)}`,
    delegator.id === (actedAs ?? actor)?.id ? "" : ` for ${nameOf(delegator)}`,
    mode === "RELAY" ? ", only to pass on" : "",
    mode === "HANDOVER" ? "" : `, ${spanOf(grant)}`,
  ].join("");
}

/** The grant that the command was aimed at. An event does not say, but mostly it can be told from what befell each. */
function aimOf({ command, counts, created, changed, ended }: Event): Grant | undefined {
  const endedAs = (reason: Grant["endReason"]) => ended.find(({ endReason }) => endReason === reason);
  if (command === "revoke") return endedAs("REVOKED");
  if (command === "relinquish") return endedAs("RELINQUISHED");
  if (command === "decline") return endedAs("DECLINED");
  // The last consent to a handover makes the heir's assignment.
  if (counts.created > 0) return counts.created === 1 ? created[0] : undefined;
  return counts.changed === 1 ? changed[0] : undefined;
}

const DEEDS: Partial<Record<string, (grant: Grant, event: Event) => string | undefined>> = {
  delegate: lending,
  request: (grant) =>
    grant.__typename === "Delegation"
      ? `asked ${nameOf(grant.delegator)} for ${heldOf(grant)}, ${spanOf(grant)}`
      : undefined,
  assign: (grant) => `assigned ${heldOf(grant)} to ${holderName(grant.holder)}`,
  accept: (grant) => `accepted ${heldOf(grant)}`,
  approve: (grant) => `approved ${theirs(grant)}`,
  decline: (grant) => `declined ${theirs(grant)}`,
  revoke: (grant) => `revoked ${theirs(grant)}`,
  relinquish: (grant) => `${isRequest(grant) ? "withdrew a request for" : "gave up"} ${heldOf(grant)}`,
};

/** What befell the grants other than `aim`: by name if all of them are at hand, or else by number. */
function effectsOf(event: Event, aim?: Grant): string {
  const verbs = { created: "made", ended: "ended", changed: "changed" };
  return listed(
    (["created", "ended", "changed"] as const).flatMap((effect) => {
      const all: readonly Grant[] = event[effect];
      const others = all.filter((grant) => grant !== aim);
      const count = event.counts[effect] - (all.length - others.length);
      if (count === 0) return [];
      return `${verbs[effect]} ${count === others.length ? listed(others.map(theirs)) : counted(count, "grant")}`;
    }),
  );
}

/** The server's sentence, which begins with the id of whoever acted. */
function summaryOf({ summary, actor }: Event): string {
  const id = actor ? JSON.stringify(actor.id) : "";
  return actor && summary.startsWith(id) ? nameOf(actor) + localised(summary.slice(id.length)) : localised(summary);
}

/** In people's names and everyday words where it has them, and otherwise in the server's own words, which use ids. */
export function sentenceOf(event: Event): string {
  const { command, refusals } = event;
  const who = whoOf(event);
  const attempt = COMMANDS[command]?.attempt;
  if (refusals.length > 0) return attempt ? `${who} tried to ${attempt}.` : summaryOf(event);

  const aim = aimOf(event);
  const deed = aim && DEEDS[command]?.(aim, event);
  const effects = effectsOf(event, deed ? aim : undefined);
  if (deed) return `${who} ${deed}${effects && `, which ${effects}`}.`;
  // Only a NEGATIVE revocation leaves its delegation as it was.
  if (command === "revoke") return `${who} ${effects ? `took back access, which ${effects}` : "suspended a loan"}.`;
  return command === "time" && effects ? capitalised(`time ${effects}.`) : summaryOf(event);
}
