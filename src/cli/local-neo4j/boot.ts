import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CannotRun } from "../cannot-run.js";
import { confDir } from "./home.js";
import type { Lock } from "./lock.js";
import { type Exit, runTethered, type Tethered } from "./tether.js";

const BOOT_MINUTES = 5;

/** Starts the JVM and waits until Neo4j says that it is up. */
export async function boot(dir: string, jars: string, mainClass: string, heap: string, lock: Lock): Promise<Tethered> {
  const args = [
    `-Xmx${heap}`,
    // These two cut the boot's CPU time by a third or more.
    "-XX:TieredStopAtLevel=1",
    "-XX:+UseSerialGC",
    "-Dfile.encoding=UTF-8",
    ...["-cp", join(jars, "*"), mainClass],
    ...[`--home-dir=${dir}`, `--config-dir=${confDir(dir)}`, "--console-mode"],
  ];
  let onStarted: (outcome: "started") => void;
  const started = new Promise<"started">((resolve) => (onStarted = resolve));
  const jvm = runTethered("java", args, {
    cwd: dir,
    lockFile: lock.file,
    onLine(line) {
      if (/INFO\s+Started\.$/.test(line)) onStarted("started");
    },
  });
  lock.addChild(jvm.pid);

  const outcome = await Promise.race([
    started,
    jvm.exited,
    sleep(BOOT_MINUTES * 60_000, "slow" as const, { ref: false }),
  ]);
  if (outcome === "started") return jvm;
  await jvm.stop();
  const why = outcome === "slow" ? `it was not up after ${BOOT_MINUTES} minutes` : causeOf(outcome);
  throw new CannotRun(`Neo4j did not start: ${why}. Its logs are in ${join(dir, "logs")}.`);
}

/** Java prints the root cause last. */
function causeOf({ code, output }: Exit): string {
  const line =
    output.findLast((line) => line.startsWith("Caused by: ")) ??
    output.find((_line, index) => output[index - 1] === "Error occurred during initialization of VM") ??
    output.find((line) => /error|exception/i.test(line)) ??
    output.at(-1);
  return line?.replace(/^Caused by: |\.$/g, "") ?? `exit code ${code}`;
}
