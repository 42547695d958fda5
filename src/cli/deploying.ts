import { LIMITS, type Limits } from "../engine/index.js";
import { faultsOf, splitPolicy, type ApplyMode, type PolicyFile, type PolicyPart } from "../policy/index.js";
import { tellFaults, tellWarnings } from "./policy-report.js";
import { rehearse } from "../scenario/rehearsal.js";
import type { Remote } from "./remote.js";
import { print, tell, withProgress } from "./terminal.js";

export interface Deployment {
  readonly file: string;
  readonly policy: PolicyFile;
  readonly mode: ApplyMode;
  readonly dryRun: boolean;
  readonly limits: Partial<Limits>;
}

interface Result {
  readonly refusals: Parameters<typeof faultsOf>[1];
  readonly warnings: readonly string[];
  readonly revision: string;
  readonly counts: Readonly<Record<"created" | "changed" | "ended", number>>;
  /** The first few. */
  readonly ended: readonly { readonly id: string; readonly endReason?: string | null }[];
}

const MOST_LISTED = 20;
const APPLY = `mutation ($input: ApplyPolicyInput!, $dryRun: Boolean) {
  applyPolicy(input: $input, dryRun: $dryRun) {
    refusals { code message path } warnings revision counts { created changed ended }
    ended(first: ${MOST_LISTED}) { id endReason }
  }
}`;

/** Applies a policy to a running Locum, and says what came of it. False if it was refused. */
export async function deploy(remote: Remote, deployment: Deployment): Promise<boolean> {
  const { file, policy, mode, limits } = deployment;
  // A file with duplicate keys is sent only to learn its other faults.
  const dryRun = deployment.dryRun || policy.duplicates.length > 0;
  // A small request first: a server that refuses the key may hang up on a large one before it is sent.
  const before = await remote.ask<{ revision: string }>("query { revision }");
  const send = (input: PolicyPart) =>
    withProgress(
      `Applying ${file}`,
      async () => (await remote.ask<{ applyPolicy: Result }>(APPLY, { input, dryRun })).applyPolicy,
    );
  const refused = ({ refusals }: Result) => {
    const faults = faultsOf(policy, refusals);
    if (faults.length > 0) tellFaults(faults);
    return faults.length > 0;
  };

  // Whole, if the server takes it so: only what is new counts, and one write is all or nothing.
  let results = [await send({ document: policy.document, mode })];
  const tooLarge = results[0]?.refusals.some(({ code }) => code === "LIMIT_EXCEEDED");
  const parts = tooLarge ? splitPolicy(policy.document, mode, limits.recordsPerWrite ?? LIMITS.recordsPerWrite) : [];
  if (parts.length > 1) {
    tell(`${file} is too large for one write. Checking it whole, against a copy of the server's policy.`);
    const present = await remote.ask<{ policy: unknown }>("query { policy }");
    const whole = await rehearse(policy.document, mode, limits, present.policy);
    const counts = { created: whole.created.length, changed: whole.changed.length, ended: whole.ended.length };
    results = [{ ...whole, counts }];
  }
  if (results.some(refused)) {
    tell("Nothing was changed.");
    return false;
  }
  tellWarnings(file, results[0]?.warnings ?? []);

  if (parts.length > 1 && dryRun) tell("These figures leave out delegations, which the copy does not have.");
  else if (parts.length > 1) {
    results = [];
    for (const [index, part] of parts.entries()) {
      tell(`Applying part ${index + 1} of ${parts.length}`);
      results.push(await send(part));
      if (!results.slice(-1).some(refused)) continue;
      tell(index === 0 ? "Nothing was changed." : "The earlier parts stay applied. Mend this, and apply it again.");
      return false;
    }
  }
  print(summary(deployment, results, results.at(-1)?.revision === before.revision));
  return true;
}

function summary({ file, dryRun }: Deployment, results: readonly Result[], unchanged: boolean): string[] {
  if (unchanged && !dryRun) return [`${file} is already applied; nothing changed.`];
  const total = (list: keyof Result["counts"]) => results.reduce((sum, result) => sum + result.counts[list], 0);
  const ended = results.flatMap((result) => result.ended);
  const figures = `${total("created")} made, ${total("changed")} changed, ${total("ended")} ended.`;
  return [
    dryRun
      ? `Dry run of ${file}; nothing was changed. Grants that would be: ${figures}`
      : `Applied ${file}. Grants: ${figures}`,
    ...ended.slice(0, MOST_LISTED).map(({ id, endReason }) => `  ${id}: ${endReason ?? "ended"}`),
    ...(total("ended") > MOST_LISTED ? [`  and ${total("ended") - MOST_LISTED} more`] : []),
    ...(dryRun ? [] : [`Revision: ${results.at(-1)?.revision ?? ""}`]),
  ];
}
