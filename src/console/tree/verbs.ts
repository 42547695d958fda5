import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { ask } from "../api/client.js";
import type { Grant } from "../api/fragments.js";
import type { Named } from "../words/names.js";
import { RELINQUISH, REVOKE, SUSPEND } from "./operations.js";

export const VERBS = {
  revoke: {
    name: "Revoke",
    meaning: "Takes it back, with all that was passed on from it. This cannot be undone.",
    done: "Revoked",
  },
  splice: {
    name: "Revoke but keep their deputies",
    meaning: "Takes it back from them alone. Their deputies move up a step. This cannot be undone.",
    done: "Revoked",
  },
  suspend: {
    name: "Suspend",
    meaning: "Stops it from working, and ends nothing. Lift the suspension and it works again.",
    done: "Suspended",
  },
  relinquish: {
    name: "Give up",
    meaning: "Hands it back, with all that you passed on from it. This cannot be undone.",
    done: "Given up",
  },
};
export type Verb = keyof typeof VERBS;

export const asVerb = (text = "") => (Object.hasOwn(VERBS, text) ? (text as Verb) : undefined);

/** With the verb, these make the sixteen schemes. */
export interface Scheme {
  readonly isStrong: boolean;
  /** For Suspend, whose name does not say. */
  readonly sparesDeputies: boolean;
  readonly dependency: "" | "DEPENDENT" | "INDEPENDENT";
  readonly only: readonly Named[];
}

export const USUAL: Scheme = { isStrong: false, sparesDeputies: false, dependency: "", only: [] };

interface Sending {
  readonly dryRun: boolean;
  /** The grants whose losses are to be marked. */
  readonly drawn?: string[];
  readonly reason?: string;
}

function itemsOf(grant: Grant) {
  const ids = (things: readonly Named[]) => things.map(({ id }) => id);
  if (grant.__typename === "Assignment") return { roles: [grant.role.id] };
  return { roles: ids(grant.roles), abilities: ids(grant.abilities), permissions: ids(grant.permissions) };
}

/** The writes that would do it, the gentlest first. A lender suspends by a NEGATIVE revocation; an administrator need not. */
function waysTo(verb: Verb, grant: Grant, scheme: Scheme) {
  const { id, holder, scope } = grant;
  const only = scheme.only.length > 0 ? { permissions: scheme.only.map((each) => each.id) } : undefined;
  const propagation = verb === "splice" || (verb === "suspend" && scheme.sparesDeputies) ? "LOCAL" : "GLOBAL";
  const dominance = scheme.isStrong ? "STRONG" : "WEAK";
  const resilience = verb === "suspend" ? "NEGATIVE" : "DELETE";
  const dependency = scheme.dependency || undefined;
  const on = { [holder.__typename.toLowerCase()]: holder.id };

  const relinquish = ({ reason, ...rest }: Sending) => ask(RELINQUISH, { input: { id, reason }, ...rest });
  const revoke = ({ reason, ...rest }: Sending) =>
    ask(REVOKE, { input: { id, only, propagation, dominance, resilience, dependency, reason }, ...rest });
  const suspend = ({ reason, ...rest }: Sending) =>
    ask(SUSPEND, { input: { holder: on, items: only ?? itemsOf(grant), scope, propagation, reason }, ...rest });

  if (verb === "relinquish") return [relinquish] as const;
  if (verb !== "suspend") return [revoke] as const;
  return grant.__typename === "Assignment" ? ([suspend] as const) : ([revoke, suspend] as const);
}

/** A dry run. `send` is the very write that was tried. */
async function preview(verb: Verb, grant: Grant, scheme: Scheme, drawn: string[]) {
  const [first, second] = waysTo(verb, grant, scheme);
  const tried = async (send: typeof first) => ({ ...(await send({ dryRun: true, drawn })).outcome, send });
  const gentlest = await tried(first);
  const other = gentlest.ok || !second ? undefined : await tried(second);
  return other?.ok ? other : gentlest;
}

export function usePreview(verb: Verb | undefined, grant: Grant | undefined, scheme: Scheme, drawn: string[]) {
  return useQuery({
    queryKey: ["Preview", verb, grant, scheme, drawn],
    queryFn: () => (verb && grant ? preview(verb, grant, scheme, drawn) : null),
    placeholderData: keepPreviousData,
    // What someone is about to confirm is never an old answer.
    gcTime: 0,
  });
}

export type Preview = ReturnType<typeof usePreview>;
