#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { addApplyCommand } from "./commands/apply.js";
import { addBackupCommand } from "./commands/backup.js";
import { addCheckCommand } from "./commands/check.js";
import { addDevCommand } from "./commands/dev.js";
import { addGatewayCommand } from "./commands/gateway.js";
import { addImportCommand } from "./commands/import.js";
import { addKeysCommand } from "./commands/keys.js";
import { addNeo4jCommand } from "./commands/neo4j.js";
import { addRestoreCommand } from "./commands/restore.js";
import { addServeCommand } from "./commands/serve.js";
import { addTestCommand } from "./commands/test.js";
import { addValidateCommand } from "./commands/validate.js";
import { dropEmptySettings } from "./settings.js";
import { printable, tell } from "./terminal.js";

/** By name, so that `--help` need not load what throws them. */
const EXPECTED_ERRORS = new Set(["CannotRun", "Neo4jUnavailable", "LocumError", "UnreadableFile"]);

const { version, description } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")) as {
  version: string;
  description: string;
};

const program = new Command("locum")
  .description(description)
  .version(version)
  .exitOverride()
  .configureOutput({
    outputError(text) {
      const line = text.trim().replace(/\n(?=\(Did you mean)/, " ");
      process.stderr.write(`${printable(line)}\n`);
    },
  })
  .addHelpText(
    "after",
    `
It exits with 0 for yes, 1 for no (denied, refused or failed), and 2 if it could not run.

Example:
  locum dev`,
  );

for (const add of [
  addDevCommand,
  addServeCommand,
  addGatewayCommand,
  addNeo4jCommand,
  addTestCommand,
  addValidateCommand,
  addImportCommand,
  addApplyCommand,
  addCheckCommand,
  addKeysCommand,
  addBackupCommand,
  addRestoreCommand,
]) {
  add(program);
}

function report(error: unknown): void {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  if (error instanceof CommanderError) return;
  if (error instanceof Error && EXPECTED_ERRORS.has(error.name)) tell(error.message);
  else tell(["Locum met a bug of its own:", ...String(error instanceof Error ? error.stack : error).split("\n")]);
}

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough. The work goes on, and the exit code is still its answer.
    if (error.code !== "EPIPE") process.exitCode = 2;
  });
}
// Node's own exit code for a crash is 1, which would read as "no".
process.on("uncaughtException", (error) => {
  report(error);
  process.exit();
});

dropEmptySettings();
await program.parseAsync().catch(report);
