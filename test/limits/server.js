import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

const main = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const key = randomUUID();

/** Past this the server dies, and the run fails. */
const HEAP_MEGABYTES = 1_024;
/** For any one answer. */
const MOST_MILLISECONDS = 120_000;

/** `locum serve` with every limit at its default, and a capped heap. */
export async function serve(flags, env = {}) {
  const own = Object.entries(process.env).filter(([name]) => !/^(LOCUM|NEO4J|OTEL)_/.test(name));
  const args = [`--max-old-space-size=${HEAP_MEGABYTES}`, main, "serve", "--port", "0", "--log-level", "warn"];
  const child = spawn(process.execPath, [...args, ...flags], {
    env: { ...Object.fromEntries(own), ...env, LOCUM_OPERATOR_KEY: key },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  const [line] = await Promise.race([once(child.stdout, "data"), closed]);
  const url = /Locum is ready at (\S+)/.exec(String(line))?.[1];
  if (!url) throw new Error("The server did not start.");
  const operator = { authorization: `Bearer ${key}`, "content-type": "application/json" };

  /** `faults` are the errors and the refusals together, each as its code and message. */
  async function post(body, headers = {}) {
    const response = await fetch(`${url}/graphql`, {
      method: "POST",
      headers: { ...operator, ...headers },
      body,
      duplex: "half",
      signal: globalThis.AbortSignal.timeout(MOST_MILLISECONDS),
    });
    const { data, errors = [] } = await response.json();
    const refusals = Object.values(data ?? {}).flatMap((field) => field?.refusals ?? []);
    const faults = [...errors, ...refusals].map((each) => `${each.code ?? each.extensions.code}: ${each.message}`);
    return { data, faults };
  }

  return {
    url,
    operator,
    post,
    ask: (query, variables, headers) => post(JSON.stringify({ query, variables }), headers),
    async metric(name) {
      const text = await (await fetch(`${url}/metrics`, { headers: operator })).text();
      return Number(new RegExp(`^${name} (.+)$`, "m").exec(text)[1]);
    },
    async stop() {
      child.kill("SIGKILL");
      await closed;
    },
  };
}
