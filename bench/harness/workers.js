import { fileURLToPath } from "node:url";
import { start, stop } from "./processes.js";

export const inBench = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Node's flags for a CPU profile, if --profile was given. */
export function profiling({ profile }, name) {
  const file = `${name.toLowerCase().replace(/[^a-z0-9]+/g, "-")}.cpuprofile`;
  return profile ? ["--cpu-prof", `--cpu-prof-dir=${profile}`, `--cpu-prof-name=${file}`] : [];
}

/**
 * Runs a module's `setUp(terms)` in a new process, so that it shares no compiled code and no heap with another.
 * `call` runs one of the methods that `setUp` returned.
 */
export async function startWorker(module, terms, flags = []) {
  const args = ["--max-old-space-size=8192", "--expose-gc", ...flags, inBench("harness/worker.js"), inBench(module)];
  const child = start(process.execPath, args, {
    stdio: ["ignore", "inherit", "inherit", "ipc"],
    env: { NODE_ENV: "production" },
    patience: flags.length > 0 ? 60 : 2,
  });
  const waiting = [];
  const answer = () => new Promise((resolve, reject) => waiting.push({ resolve, reject }));
  const fail = (cause) => waiting.forEach(({ reject }) => reject(new Error(`${module} ended: ${cause}`)));
  child.on("message", ({ id, result }) => waiting[id].resolve(result));
  child.on("exit", (code, signal) => fail(code ?? signal)).on("error", fail);
  function call(method, ...args) {
    child.send({ id: waiting.length, method, args });
    return answer();
  }
  await answer();
  await call("setUp", terms);
  return { call, stop: () => stop(child) };
}
