import { fileURLToPath } from "node:url";
import { start, stop } from "./processes.js";

export const inBench = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/**
 * Starts Node with answering.js, whose methods `call` runs. It inherits no settings, so that no peer finds a token to
 * report usage with, and no Locum a database that is not the benchmark's.
 */
export function startNode(name, args, { env, stdout = "inherit", ...options } = {}) {
  const flags = ["--expose-gc", "--import", new URL("answering.js", import.meta.url).href];
  const child = start(process.execPath, [...flags, ...args], {
    stdio: ["ignore", stdout, "inherit", "ipc"],
    env: { NODE_ENV: "production", ...env },
    ...options,
  });
  const waiting = [];
  const answer = () => new Promise((resolve, reject) => waiting.push({ resolve, reject }));
  const fail = (cause) => waiting.forEach(({ reject }) => reject(new Error(`${name} ended: ${cause}`)));
  child.on("message", ({ id, result }) => waiting[id]?.resolve(result));
  child.on("exit", (code, signal) => fail(code ?? signal)).on("error", fail);
  function call(method, ...args) {
    child.send({ id: waiting.length, method, args });
    return answer();
  }
  return { child, answer, call, cpuMs: () => call("cpuMs"), stop: () => stop(child) };
}

/**
 * Runs a module's `setUp(terms)` in a new process, so that it shares no compiled code and no heap with another.
 * `call` also runs the methods that `setUp` returned.
 */
export async function startWorker(module, terms) {
  const args = [
    "--max-old-space-size=8192",
    inBench("harness/worker.js"),
    new URL(`../${module}`, import.meta.url).href,
  ];
  const worker = startNode(module, args, { patience: 2 });
  await worker.answer();
  await worker.call("setUp", terms);
  return worker;
}
