// Follows a page of the manual as its reader would, from the top down, in one folder and one shell's environment.
//
//   A block whose first line is a comment with a file's name is saved as that file. A later block must name it.
//   A `sh` block is run. If its last line ends in `&`, that is a server, which is ready once it prints a line.
//   A `text` block is what the `sh` block before it printed.
//
// Any other block fails the page. Free ports stand in for 4000 and 4001.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";

export function blocksOf(markdown) {
  const found = markdown.matchAll(/^([ >]*)(```+|~~~+)(.*?)\n(.*?)^\1\2$/gms);
  return Array.from(found, ([, , , language, code]) => ({ language, code }));
}

/** This process's, less what would point Locum at someone's own data or npm at this clone. */
export function cleanEnvironment() {
  const isKept = ([name]) => !/^(LOCUM_|NEO4J_|OTEL_|npm_(?!config_(registry|cache|userconfig)))/.test(name);
  return Object.fromEntries(Object.entries(process.env).filter(isKept));
}

function launch(script, options) {
  // In a group of its own, so that a server and the shell around it can be stopped together.
  const child = spawn("bash", ["-euo", "pipefail", "-c", script], {
    ...options,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const failure = (status) => new Error(`This ended with ${status}:\n${script}\n${output.stdout}${output.stderr}`);
  return { child, output, failure, ended: once(child, "close").then(([status]) => status) };
}

export async function run(script, options) {
  const { output, failure, ended } = launch(script, options);
  const status = await ended;
  if (status !== 0) throw failure(status);
  return output;
}

/** Waits until the script has printed `ready`. The caller stops it. */
export async function serve(script, options, ready = /\n/) {
  const { child, output, failure, ended } = launch(script, options);
  await new Promise((resolve, reject) => {
    child.stdout.on("data", () => ready.test(output.stdout) && resolve());
    void ended.then((status) => reject(failure(status)));
  });
  let isRunning = true;
  void ended.then(() => (isRunning = false));
  return { output, stop: () => (isRunning && process.kill(-child.pid, "SIGTERM"), ended) };
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

export async function follow(blocks, { cwd, env }) {
  const ports = await freePorts(2);
  const servers = [];
  const exported = join(cwd, ".exported");
  const keepExports = `env -0 > '${exported}'`;
  let printed;
  try {
    for (const [i, { language, code: written }] of blocks.entries()) {
      const code = written.replace(/\b400([01])\b/g, (_, which) => ports[which]);
      const file = /^(?:#|\/\/) ([\w-]+\.\w+)\n/.exec(code)?.[1];
      if (language === "text") {
        assert.equal(printed, code);
        printed = undefined;
      } else if (language === "sh") {
        const [, before, server] = /^(.*\n)?([^\n]+)&\n$/s.exec(code) ?? [];
        if (server) servers.push(await serve(`${before ?? ""}${keepExports}\n${server}`, { cwd, env }));
        else printed = (await run(`${code}${keepExports}`, { cwd, env })).stdout;
        const variables = readFileSync(exported, "utf8").split("\0").slice(0, -1);
        env = Object.fromEntries(variables.map((each) => each.split(/=(.*)/s, 2)));
      } else {
        const isUsed = file !== undefined && blocks.slice(i + 1).some((later) => later.code.includes(file));
        assert.ok(isUsed, `Nothing runs this block:\n${written}`);
        writeFileSync(join(cwd, file), code);
      }
    }
  } finally {
    await Promise.all(servers.map(({ stop }) => stop()));
  }
}
