import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";

const main = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
export const example = (name: string) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
export const OPERATOR_KEY = "an-operator-key-for-tests";

interface Options {
  env?: Record<string, string | undefined>;
  cwd?: string;
}

/** What a command says while it takes long, which is up to the machine. */
const PROGRESS = /^.* \(\d+ s\)\n/gm;

function launch(args: string[], { env, cwd }: Options) {
  const child = spawn(process.execPath, [main, ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr = (output.stderr + text).replace(PROGRESS, "")));
  return { child, output, ended: once(child, "close").then(([status]) => ({ status, ...output })) };
}

/** Runs the built command to its end. */
export function locum(args: string[], options: Options = {}) {
  const { child, ended } = launch(args, options);
  onTestFinished(() => void child.kill());
  return ended;
}

/** Starts `serve` or `dev` on a free port, and waits until it is ready. The caller stops it. */
export async function started(args: string[], options: Options = {}) {
  const { child, output, ended } = launch([...args, "--port", "0"], options);
  await new Promise((resolve, reject) => {
    child.stdout.once("data", resolve);
    void ended.then(() => reject(new Error(`It ended before it was ready: ${output.stderr}`)));
  });
  const stop = (signal: NodeJS.Signals = "SIGTERM") => (child.kill(signal), ended);
  return { url: /^Locum is ready at (\S+)/.exec(output.stdout)?.[1] ?? "", output, stop };
}

export function expectCannotRun(result: { status: unknown; stdout: string; stderr: string }, words: string | RegExp) {
  expect(result).toMatchObject({ status: 2, stdout: "" });
  expect(result.stderr.trimEnd().split("\n")).toEqual([expect.stringMatching(words)]);
}

/** A port that this test holds. It hangs up on whoever calls. */
export async function heldPort(): Promise<number> {
  const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}
