import type { Command } from "commander";
import { addRemoteOptions, Remote, RemoteError, type RemoteFlags } from "../remote.js";
import { print, printable, tell } from "../terminal.js";

interface Key {
  id: string;
  user: { id: string };
  name: string | null;
  createdAt: string;
  until: string | null;
}

interface KeyPage {
  nodes: Key[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

const help = (example: string) => `
LOCUM_KEY must hold the operator key, or the key of a holder of locum:admin.

Example:
  ${example}`;

export function addKeysCommand(program: Command): void {
  const keys = program
    .command("keys")
    .description("create, list and revoke the API keys of a running Locum")
    .addHelpText("after", help("locum keys create ana --name laptop"));
  addRemoteOptions(keys.command("create"))
    .description("make a key that signs in as a user, and print its secret, once")
    .argument("<user>", "the user's id")
    .option("--name <name>", "what it is for")
    .option("--until <instant>", "when it stops working, such as 2031-01-01T00:00:00Z")
    .addHelpText("after", help("ANA_KEY=$(locum keys create ana --name laptop)"))
    .action(create);
  addRemoteOptions(keys.command("list"))
    .description("list the keys that have not been revoked")
    .addHelpText("after", help("locum keys list --tenant default"))
    .action(list);
  addRemoteOptions(keys.command("revoke"))
    .description("stop a key from working")
    .argument("<id>", "the key's id, not its secret")
    .addHelpText("after", help("locum keys revoke ID"))
    .action(revoke);
}

function refuse(messages: readonly string[]): void {
  tell(messages);
  process.exitCode = 1;
}

async function create(user: string, { name, until, ...flags }: RemoteFlags & { name?: string; until?: string }) {
  try {
    const { createKey } = await new Remote(flags).ask<{ createKey: { id: string; secret: string } }>(
      "mutation ($input: CreateKeyInput!) { createKey(input: $input) { id secret } }",
      { input: { user, name, until } },
    );
    tell(`Made the key ${createKey.id} for ${user}. Its secret cannot be shown again.`);
    print(createKey.secret);
  } catch (error) {
    // This mutation has no outcome, so its refusals come as errors.
    if (!(error instanceof RemoteError && ["FORBIDDEN", "NOT_FOUND", "INVALID"].includes(error.code))) throw error;
    refuse([error.message]);
  }
}

async function list(flags: RemoteFlags): Promise<void> {
  const remote = new Remote(flags);
  const rows = [["ID", "USER", "CREATED", "UNTIL", "NAME"]];
  let page: KeyPage | undefined;
  do {
    ({ keys: page } = await remote.ask<{ keys: KeyPage }>(
      "query ($after: String) { keys(after: $after) { nodes { id user { id } name createdAt until } pageInfo { hasNextPage endCursor } } }",
      { after: page?.pageInfo.endCursor },
    ));
    for (const { id, user, createdAt, until, name } of page.nodes) {
      rows.push([id, user.id, createdAt, until ?? "-", name ?? "-"].map(printable));
    }
  } while (page.pageInfo.hasNextPage);

  const widths = rows.reduce<number[]>((most, row) => row.map((cell, i) => Math.max(cell.length, most[i] ?? 0)), []);
  const line = (row: string[]) => row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join("  ");
  print(rows.map((row) => line(row).trimEnd()));
}

async function revoke(id: string, flags: RemoteFlags): Promise<void> {
  const { revokeKey } = await new Remote(flags).ask<{ revokeKey: { refusals: { code: string; message: string }[] } }>(
    "mutation ($id: ID!) { revokeKey(input: { id: $id }) { refusals { code message } } }",
    { id },
  );
  if (revokeKey.refusals.length > 0) refuse(revokeKey.refusals.map(({ code, message }) => `${message} (${code})`));
  else print(`Revoked the key ${id}.`);
}
