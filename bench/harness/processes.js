import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const running = new Map();
const folders = [];
let isEnding = false;

/** Like `spawn`, for a process that ends with this one. `signal` asks it to; after `patience` seconds it is killed. */
export function start(command, args, { signal = "SIGTERM", patience = 30, ...options } = {}) {
  if (isEnding) throw new Error("The benchmark is ending.");
  const child = spawn(command, args, { stdio: ["ignore", "ignore", "inherit"], ...options });
  if (child.pid === undefined) return child;
  running.set(child, { signal, patience });
  return child.on("exit", () => running.delete(child));
}

export async function stop(child) {
  if (!running.has(child)) return;
  const { signal, patience } = running.get(child);
  const exit = once(child, "exit");
  child.kill(signal);
  if (await Promise.race([exit, sleep(patience * 1000, null, { ref: false })])) return;
  child.kill("SIGKILL");
  await exit;
}

/** Runs a program to its end, and gives what it printed. */
export async function run(command, args, options) {
  const child = start(command, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  const printed = { stdout: "", stderr: "" };
  for (const name of Object.keys(printed)) child[name].on("data", (text) => (printed[name] += text));
  const [code, signal] = await once(child, "close");
  if (code === 0) return printed;
  throw new Error(`${command} ended with ${code ?? signal}:\n${(printed.stdout + printed.stderr).slice(-2000)}`);
}

/** A folder that is removed at the end. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), "locum-bench-")));
  return folders.at(-1);
}

async function end(code, error) {
  if (isEnding) return;
  isEnding = true;
  if (error) console.error(error);
  // The newest first, so that a server goes before its database.
  for (const child of [...running.keys()].reverse()) await stop(child);
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  process.exit(code);
}

/** Runs a program's body. However that ends, what it started is stopped, and its scratch folders are removed. */
export async function supervise(body) {
  for (const event of ["SIGINT", "SIGTERM", "SIGHUP", "disconnect"]) process.on(event, () => end(2));
  process.on("uncaughtException", (error) => end(2, error));
  try {
    await end((await body()) ?? 0);
  } catch (error) {
    await end(2, error);
  }
}
