import type { Command } from "commander";
import { addLimitOptions, readLimits } from "../limits.js";
import { print } from "../terminal.js";

export function addValidateCommand(program: Command): void {
  const command = program
    .command("validate")
    .description("find every error in a policy, offline")
    .argument("<file>", "the policy, in YAML or JSON")
    .addHelpText(
      "after",
      `
The policy is tried on an empty tenant, so it must define all that it names.
To try one that builds on a server's, use locum apply --dry-run.
Of a valid policy it lists the findings: what a reviewer should look at.
Exit codes: 0 valid; 1 invalid; 2 the file cannot be read.

Example:
  locum validate policy.yaml`,
    )
    .action(runValidate);
  addLimitOptions(command, false);
}

async function runValidate(file: string, flags: object): Promise<void> {
  const { engine: limits } = await readLimits(flags);
  const { readPolicy, tellFaults, tellWarnings } = await import("../policy-report.js");
  const policy = await readPolicy(file);
  if (!policy) {
    process.exitCode = 1;
    return;
  }
  const [{ rehearse }, { faultsOf }, { findingsOf, finish }] = await Promise.all([
    import("../../scenario/rehearsal.js"),
    import("../../policy/index.js"),
    import("../../model/index.js"),
  ]);
  const { refusals, warnings, snapshot } = await rehearse(policy.document, "MERGE", limits);
  const faults = faultsOf(policy, refusals);
  if (faults.length > 0) {
    tellFaults(faults);
    process.exitCode = 1;
  } else {
    tellWarnings(file, warnings);
    print(finish(findingsOf(snapshot)).map(({ kind, message }) => `${file}: finding: ${message} (${kind})`));
    print(`${file} is valid.`);
  }
}
