import { randomBytes } from "node:crypto";
import { createWriteStream, rmSync } from "node:fs";
import { open, realpath, rename, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { CannotRun } from "../cannot-run.js";
import { addRemoteOptions, Remote, type RemoteFlags } from "../remote.js";
import { tell, withProgress } from "../terminal.js";

interface Flags extends RemoteFlags {
  readonly output?: string;
}

export function addBackupCommand(program: Command): void {
  addRemoteOptions(program.command("backup"))
    .description("copy a tenant of a running Locum, with its history")
    .option("-o, --output <file>", "write to this file, which appears only when it is whole")
    .addHelpText(
      "after",
      `
LOCUM_KEY must hold the operator key, or the key of a holder of locum:admin.

Examples:
  locum backup --output default.backup
  locum backup --tenant acme | gzip > acme.backup.gz`,
    )
    .action(backUp);
}

async function backUp({ output = "-", ...flags }: Flags): Promise<void> {
  const remote = new Remote(flags);
  if (output === "-" && process.stdout.isTTY) {
    throw new CannotRun("A backup is not for a terminal. Give --output FILE, or redirect it.");
  }
  const { verified } = await import("../../engine/backup/file.js");
  let bytes = 0;
  async function* file() {
    for await (const piece of verified(remote.download("backup"))) {
      bytes += piece.length;
      yield piece;
    }
  }
  try {
    await withProgress("Backing up", () =>
      output === "-" ? pipeline(file, process.stdout, { end: false }) : save(output, file),
    );
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new CannotRun(`Cannot write the backup to ${output === "-" ? "standard output" : output}: ${error.message}`);
  }
  if (output !== "-") tell(`Wrote ${bytes.toLocaleString("en")} bytes to ${output}.`);
}

/** Last night's backup is replaced only by one that is whole and on the disk. */
async function save(output: string, file: () => AsyncIterable<Buffer>): Promise<void> {
  const found = await stat(output).catch(() => undefined);
  // A pipe or a device cannot be replaced.
  if (found && !found.isFile()) return pipeline(file, createWriteStream(output));
  const target = found ? await realpath(output) : output;
  const part = `${target}.${randomBytes(4).toString("hex")}.part`;
  const discard = () => {
    rmSync(part, { force: true });
  };
  const stop = (signal: NodeJS.Signals) => {
    discard();
    process.kill(process.pid, signal);
  };
  const handle = await open(part, "wx", 0o600);
  process.once("SIGINT", stop).once("SIGTERM", stop);
  try {
    for await (const piece of file()) await handle.appendFile(piece);
    await handle.sync();
    await handle.close();
    await rename(part, target);
  } finally {
    await handle.close();
    discard();
    process.off("SIGINT", stop).off("SIGTERM", stop);
  }
}
