import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const main = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
export const key = randomUUID();

/** Runs the command, and gives what it printed. */
export async function locum(args, env = {}) {
  const child = spawn(process.execPath, [main, ...args], { env: { ...process.env, LOCUM_KEY: key, ...env } });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  const [status] = await once(child, "close");
  if (status !== 0) throw new Error(`locum ${args.join(" ")} exited with ${status}: ${output.stderr}`);
  return output.stdout;
}

/** Starts `locum serve` on a Neo4j, to be asked about one tenant. `onSpawn` is given the process before it is ready. */
export async function serve({ uri, username, password }, tenant, { env, stderr = "inherit", onSpawn } = {}) {
  const settings = { NEO4J_URI: uri, NEO4J_USERNAME: username, NEO4J_PASSWORD: password, LOCUM_OPERATOR_KEY: key };
  const child = spawn(process.execPath, [main, "serve", "--port", "0", "--log-level", "warn"], {
    env: { ...process.env, ...settings, ...env },
    stdio: ["ignore", "pipe", stderr],
  });
  onSpawn?.(child);
  const closed = once(child, "close");
  const [line] = await Promise.race([once(child.stdout, "data"), closed]);
  const url = /Locum is ready at (\S+)/.exec(String(line))?.[1];
  if (!url) throw new Error("The server did not start.");

  return {
    url,
    async ask(query, variables = {}, headers = {}) {
      const response = await fetch(`${url}/graphql`, {
        method: "POST",
        headers: {
          authorization: `Bearer ${key}`,
          "content-type": "application/json",
          "x-locum-tenant": tenant,
          ...headers,
        },
        body: JSON.stringify({ query, variables }),
      });
      const { data, errors } = await response.json();
      if (errors) throw new Error(JSON.stringify(errors[0]));
      return data;
    },
    /** The most resident memory so far, where the system tells. */
    peakMegabytes() {
      const status = `/proc/${child.pid}/status`;
      return existsSync(status) ? Math.round(/VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))[1] / 1024) : NaN;
    },
    async stop(signal) {
      child.kill(signal);
      await closed;
    },
  };
}
