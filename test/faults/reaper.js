/* Ends what a run leaves behind, however the run ends: its own death closes this process's stdin. */
import { rmSync } from "node:fs";
import { createInterface } from "node:readline";

const running = new Set();
for await (const line of createInterface({ input: process.stdin })) {
  const [news, id] = line.split(" ");
  if (news === "started") running.add(Number(id));
  else running.delete(Number(id));
}
for (const id of running) {
  try {
    // No other signal ends a process that is frozen.
    process.kill(id, "SIGKILL");
  } catch {
    // It has ended by itself.
  }
}
rmSync(process.argv[2], { recursive: true, force: true, maxRetries: 10 });
