import { byId, type Grant } from "../model/index.js";
import { splitPolicy, type ApplyMode } from "../policy/index.js";
import { copyInput } from "./input-copy.js";
import type { Caller, Outcome, Tenant } from "./types.js";

export interface ApplyOptions {
  readonly mode?: ApplyMode | undefined;
  readonly dryRun?: boolean | undefined;
}

/** Each grant once, as the last part that names it left it. */
function gathered(outcomes: readonly Outcome[]): Pick<Outcome, "created" | "changed" | "ended"> {
  const made = new Set(outcomes.flatMap(({ created }) => created.map(({ id }) => id)));
  const named = outcomes.flatMap(({ created, changed, ended }) => [...created, ...changed, ...ended]);
  const grants = [...new Map<string, Grant>(named.map((grant) => [grant.id, grant])).values()].sort(byId);
  return {
    created: grants.filter(({ id }) => made.has(id)),
    changed: grants.filter(({ id, state }) => state !== "ENDED" && !made.has(id)),
    ended: grants.filter(({ state }) => state === "ENDED"),
  };
}

/**
 * Applies a policy of any size. One that creates too much for one write is judged whole first, so that a fault anywhere
 * in it changes nothing, and is then applied in parts.
 */
export async function applyDocument(
  tenant: Tenant,
  caller: Caller,
  document: unknown,
  options: ApplyOptions = {},
): Promise<Outcome> {
  const { mode = "MERGE", dryRun = false } = options;
  const { limits } = tenant;
  const command = (input: unknown) => ({ name: "applyPolicy", input }) as const;
  const fits = splitPolicy(document, mode, limits.recordsPerWrite).length === 1;
  // Parts are sent one by one, and must all be of the document that was judged.
  const copy = fits ? document : (copyInput(document, limits).input ?? document);

  // Only what is new counts. And between parts, a delegation can end or a constraint refuse where the whole would not.
  const atOnce = await tenant.write(caller, command({ document: copy, mode }), { dryRun });
  if (fits || !atOnce.refusals.some(({ code }) => code === "LIMIT_EXCEEDED")) return atOnce;

  const whole = await tenant.write(caller, command({ document: copy, mode }), { dryRun: true, unlimited: true });
  if (dryRun || !whole.ok) return whole;
  const { warnings } = whole;

  const parts = splitPolicy(copy, mode, limits.recordsPerWrite);
  const outcomes: Outcome[] = [];
  for (const part of parts) {
    const outcome = await tenant.write(caller, command(part));
    if (!outcome.ok) {
      const applied = `The policy is too large for one write, and ${outcomes.length} of its ${parts.length} parts were applied before this one was refused.`;
      const refusals = outcome.refusals.map((each) => ({ ...each, message: `${each.message} ${applied}` }));
      return { ...outcome, ...gathered(outcomes), refusals };
    }
    outcomes.push(outcome);
  }
  return { ...(outcomes.at(-1) ?? whole), ...gathered(outcomes), warnings };
}
