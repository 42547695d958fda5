import type { Command } from "commander";
import { addLimitOptions, readLimits } from "../limits.js";
import { addRemoteOptions, KEY_HELP, Remote, type RemoteFlags } from "../remote.js";
import { tell } from "../terminal.js";

interface Flags extends RemoteFlags {
  replace?: true;
  dryRun?: true;
}

export function addApplyCommand(program: Command): void {
  const command = program
    .command("apply")
    .description("apply a policy to a running Locum")
    .argument("<file>", "the policy, in YAML or JSON")
    .option("--replace", "also remove what each section in the file leaves out")
    .option("--dry-run", "say what it would do, and change nothing")
    .addHelpText(
      "after",
      `
${KEY_HELP}
Exit codes: 0 applied; 1 invalid or refused; 2 could not run.

Example:
  locum apply policy.yaml --replace --dry-run`,
    )
    .action(runApply);
  addLimitOptions(addRemoteOptions(command), false);
}

async function runApply(file: string, flags: Flags): Promise<void> {
  const remote = new Remote(flags);
  const { engine: limits } = await readLimits(flags);
  const [{ readPolicy }, { deploy }] = await Promise.all([import("../policy-report.js"), import("../deploying.js")]);
  const policy = await readPolicy(file);
  if (!policy) tell("Nothing was changed.");
  const mode = flags.replace ? "REPLACE" : "MERGE";
  if (!policy || !(await deploy(remote, { file, policy, mode, dryRun: flags.dryRun ?? false, limits }))) {
    process.exitCode = 1;
  }
}
