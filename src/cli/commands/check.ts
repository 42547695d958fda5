import { InvalidArgumentError, type Command } from "commander";
import { addRemoteOptions, KEY_HELP, Remote, type RemoteFlags } from "../remote.js";
import { print } from "../terminal.js";

interface Flags extends RemoteFlags {
  resource?: string;
  attrs?: object;
  context?: object;
  onBehalfOf?: string;
  purpose?: string;
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("ask a running Locum whether a user has a permission, and why")
    .argument("<user>", "the user's id")
    .argument("<permission>", "the permission's id")
    .option("--resource <path>", "the resource's id, such as eu/berlin/invoice-17")
    .option("--attrs <json>", "the resource's attributes", parseObject)
    .option("--context <json>", "the context that conditions see", parseObject)
    .option("--on-behalf-of <user>", "count only what comes from this person")
    .option("--purpose <id>", "what it is wanted for; a permission with disclosures needs one")
    .addHelpText(
      "after",
      `
${KEY_HELP}
Exit codes: 0 allowed; 1 denied; 2 could not ask.

Example:
  locum check ben invoice:approve --resource eu/berlin --attrs '{"amount": 120}'`,
    )
    .action(runCheck);
  addRemoteOptions(command);
}

function parseObject(text: string): object {
  try {
    const value: unknown = JSON.parse(text);
    if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  } catch {
    // The message below fits this too.
  }
  throw new InvalidArgumentError('It must be a JSON object, such as {"amount": 120}.');
}

async function runCheck(user: string, permission: string, flags: Flags): Promise<void> {
  const { resource: id, attrs, context, onBehalfOf, purpose } = flags;
  const resource = id === undefined && !attrs ? undefined : { id, attrs };
  const { check } = await new Remote(flags).ask<{
    check: { allowed: boolean; explanation: string; level?: string | null };
  }>("query ($input: CheckInput!) { check(input: $input) { allowed explanation level } }", {
    input: { user, permission, resource, context, onBehalfOf, purpose },
  });
  print(
    `${check.allowed ? "allowed" : "denied"}${check.level ? ` at level ${check.level}` : ""}: ${check.explanation}`,
  );
  if (!check.allowed) process.exitCode = 1;
}
