import { requirePower } from "../administration/powers.js";
import { refuse, type Refusal } from "../refusal.js";
import { formatInstant } from "../time/instant.js";
import { quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import type { Use } from "./records.js";
import { close, update } from "./updates.js";

function namedUse(write: Write, id: string, action: string): Use {
  requirePower(write, "locum:use", action);
  const use = write.state.uses.get(id) ?? write.history.pastUse(id);
  return (write.use = use ?? refuse("NOT_FOUND", `There is no use ${quote(id)}.`));
}

function warn({ warnings }: Write, unmade: readonly Refusal[]): void {
  for (const { message } of unmade) warnings.push(message);
}

/** A heartbeat that brings bad news is not refused, since a refusal would store nothing and leave the use open. */
export const continueUse: Handler<"continueUse"> = (write, { id, context }) => {
  const { draft, now } = write;
  const use = namedUse(write, id, "continue a use");
  if (!use.open) {
    refuse(
      "DENIED",
      `Use ${quote(id)} has been over since ${formatInstant(use.endedAt ?? now)} (${String(use.endReason)}).`,
    );
  }
  const fresh = { ...use, context: context ?? use.context };
  const unmade = update(write, fresh, "onContinue");
  const active = { ...fresh, activeAt: now, key: draft.nextKey() };
  // What cannot be paid for does not go on.
  if (unmade.length > 0) warn(write, [...unmade, ...close(write, active, "CONDITION_FALSE")]);
  else draft.put("uses", active);
};

export const endUse: Handler<"endUse"> = (write, { id }) => {
  const use = namedUse(write, id, "end a use");
  if (use.open) warn(write, close(write, use, "ENDED"));
};
