import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Command } from "commander";
import type { BackupSummary } from "../../engine/index.js";
import { CannotRun } from "../cannot-run.js";
import { addRemoteOptions, Remote, RemoteError, type RemoteFlags } from "../remote.js";
import { counted, print, tell, withProgress } from "../terminal.js";

interface Flags extends RemoteFlags {
  readonly create?: boolean;
  readonly check?: boolean;
}

/** Milliseconds by which two clocks may differ without a word. */
const SKEW = 60_000;

export function addRestoreCommand(program: Command): void {
  addRemoteOptions(program.command("restore"))
    .description("fill an empty tenant of a running Locum from a backup")
    .argument("<file>", "made by `locum backup`, gzipped or not; - is standard input")
    .option("--create", "make the tenant if there is none")
    .option("--check", "only see whether the file is whole and can be read, offline")
    .addHelpText(
      "after",
      `
LOCUM_KEY must hold the operator key.

Examples:
  locum restore default.backup
  locum restore acme.backup.gz --tenant acme-copy --create`,
    )
    .action(restore);
}

/** The file's bytes, unpacked if need be. */
async function* bytesOf(file: string): AsyncGenerator<Buffer> {
  const { refusedFile } = await import("../../engine/backup/file.js");
  const source = file === "-" ? process.stdin : createReadStream(file);
  const chunks = source[Symbol.asyncIterator]() as AsyncIterableIterator<Buffer>;
  try {
    const first = await chunks.next();
    if (first.done) return;
    const whole = (async function* () {
      yield first.value;
      yield* chunks;
    })();
    const isPacked = first.value[0] === 0x1f;
    yield* isPacked
      ? (pipeline(Readable.from(whole), createGunzip(), () => undefined) as AsyncIterable<Buffer>)
      : whole;
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (code.startsWith("Z_")) throw refusedFile(`The backup is cut short or damaged: gzip says "${message}".`);
    throw new CannotRun(`Cannot read ${file}: ${code === "ENOENT" ? "there is no such file." : message}`);
  } finally {
    source.destroy();
  }
}

function describe({ from, revision, at, users, grants, keys, events }: BackupSummary): string {
  const counts = [
    counted(users, "user"),
    counted(grants, "live grant"),
    counted(keys, "key"),
    counted(events, "event"),
  ];
  return `"${from}" at revision ${revision} (${at}): ${counts.join(", ")}.`;
}

async function check(file: string): Promise<void> {
  const { checkBackup } = await import("../../engine/index.js");
  print(`A whole backup of ${describe(await withProgress(`Checking ${file}`, () => checkBackup(bytesOf(file))))}`);
}

async function send(file: string, flags: Flags): Promise<void> {
  const remote = new Remote(flags);
  const { verified } = await import("../../engine/backup/file.js");
  // What can be read twice is refused before the server does any work.
  if (file !== "-" && ((await stat(file).catch(() => undefined))?.isFile() ?? true)) {
    const pieces = verified(bytesOf(file));
    await withProgress(`Checking ${file}`, async () => {
      while (!(await pieces.next()).done);
    });
  }
  if (flags.create && flags.tenant !== undefined) {
    // Whether there is one already makes no difference.
    const creating = "mutation ($id: ID!) { createTenant(input: { id: $id }) { ok } }";
    await new Remote({ url: flags.url }).ask(creating, { id: flags.tenant });
  }
  const summary = await withProgress(`Restoring ${file}`, () =>
    remote.upload<BackupSummary & { tenant: string }>("restore", bytesOf(file)),
  );
  const { tenant, from, keys, at } = summary;
  print(`Restored into "${tenant}" the backup of ${describe(summary)}`);
  if (keys > 0 && tenant !== from)
    tell(`A key's secret names its tenant, so those made in "${from}" do not sign in here.`);
  else if (keys > 0) tell("Keys that were revoked after the backup was taken work again: see `locum keys list`.");
  if (Date.parse(at) > Date.now() + SKEW)
    tell(`The log ends in the future. The tenant's clock stands still until ${at}.`);
}

async function restore(file: string, flags: Flags): Promise<void> {
  try {
    await (flags.check ? check(file) : send(file, flags));
  } catch (error) {
    const { code, message } = error as { code?: unknown; message: string };
    if (error instanceof RemoteError && code === "NOT_FOUND") throw new CannotRun(`${message} Make it with --create.`);
    if (code !== "INVALID") throw error;
    tell(message);
    process.exitCode = 1;
  }
}
