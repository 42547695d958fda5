import { useAnswer, usePages } from "../api/asking.js";
import { ask } from "../api/client.js";
import type { Grant } from "../api/fragments.js";
import { newId } from "../api/ids.js";
import { ACTIVATE, CLOSE, DEACTIVATE, OPEN, SWITCHABLE, SWITCHED_ON, type Sessions } from "./operations.js";

export interface Activation {
  readonly session: string;
  readonly until: string;
  readonly reason: string | null;
}

/** The one that lasts longest comes first. */
function activationsOf(sessions: Sessions, id: string): Activation[] {
  return sessions
    .flatMap((session) =>
      session.activations
        .filter(({ grant }) => grant.id === id)
        .map(({ until, reason }) => ({
          session: session.id,
          until: until && Date.parse(until) < Date.parse(session.until) ? until : session.until,
          reason,
        })),
    )
    .sort((a, b) => Date.parse(b.until) - Date.parse(a.until));
}

/** The viewer's grants that give nothing until they are switched on, and where each is on. */
export function useSwitches() {
  const pages = usePages(SWITCHABLE, {}, ({ me }) => me?.activatableGrants);
  // The end of an activation changes no grant, so its holder may not hear of it from the log.
  const on = useAnswer(SWITCHED_ON, {}, { enabled: pages.nodes.length > 0, every: 15_000 }).data?.me?.sessions.nodes;
  return {
    pages,
    /** Undefined if it needs no switching on, or that is not known yet. */
    activationsOf: (id: string) =>
      on && pages.nodes.some((grant) => grant.id === id) ? activationsOf(on, id) : undefined,
  };
}

/** In a session of its own, so that no other can cut it short. */
export async function switchOn({ id: grant, maxActivation }: Grant, reason: string | undefined) {
  const session = newId();
  const opened = (await ask(OPEN, { input: { id: session, for: maxActivation ?? undefined } })).outcome;
  if (!opened.ok) return opened;
  const { outcome } = await ask(ACTIVATE, { input: { session, grant, reason } });
  if (!outcome.ok) await ask(CLOSE, { id: session });
  return outcome;
}

/** Gives the refusals. */
export async function switchOff({ id: grant }: Grant, activations: readonly Activation[]) {
  const sessions = [...new Set(activations.map(({ session }) => session))];
  const answers = await Promise.all(sessions.map((session) => ask(DEACTIVATE, { input: { session, grant } })));
  return answers.flatMap(({ outcome }) => outcome.refusals);
}
