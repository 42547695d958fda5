// npm run bench -- [PART...] [options]. README.md has the method.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { dirname, join } from "node:path";
import { scratchFolder, start, supervise } from "./harness/processes.js";
import { progress, shown, targetTable } from "./harness/report.js";
import { readSettings, refuse } from "./harness/settings.js";
import { inBench } from "./harness/workers.js";
import { sizeOf } from "./workload/generate.js";
import { DATA_SETS } from "./workload/real.js";

const PARTS = {
  checks: "Checks in process",
  real: "Checks in process, on real data",
  model: "Writes in the model",
  growth: "Growth in the model",
  authzen: "Checks and batches over HTTP, beside OpenFGA and SpiceDB",
  graphql: "GraphQL beside a constant answer",
  writes: "Writes on Neo4j",
  stalls: "Stalls, start-up and growth on Neo4j",
  memory: "Memory at the large size",
  "real-authzen": "Checks and batches over HTTP, on real data",
  gateway: "The gateway",
};
const ON_REQUEST = ["memory", "real-authzen", "gateway"];
const BY_DEFAULT = Object.keys(PARTS).filter((name) => !ON_REQUEST.includes(name));

const HELP = `Usage: npm run bench -- [PART...] [options]

${Object.entries(PARTS)
  .map(([name, title]) => `  ${name.padEnd(18)}${title}`)
  .join("\n")}

With no part, all but ${ON_REQUEST.join(", ")}.

  --quick           Tiny sizes and times, to see that it runs. The figures mean nothing
  --rounds 5        Rounds behind each ratio; a third as many where one takes many seconds
  --seconds 0.5     One engine's turn in a round; through a socket, twice this. A gateway's is 5 by default
  --warm-up 15      Seconds of load on each gateway before the rounds
  --connections 16  To each gateway
  --minutes 10      The length of the memory part
  --scale 1         The usual size, as a multiple of 10,000 users
  --seed 1          Of the workloads
  --data FOLDER     Holds ${Object.values(DATA_SETS).join(" and ")}
  --neo4j-dir DIR   Keeps the database, so that memory can use the large tenant of an earlier run
  --json FILE       Also writes every round's figures there
  --profile DIR     Writes CPU profiles of Locum there, of the timed work alone, each with a summary`;

const settings = readSettings();
if (settings.help) {
  console.log(HELP);
  process.exit();
}
const unknown = settings.parts.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) refuse(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(", ")}.`);
const needed = [
  ...(settings.data ? Object.values(DATA_SETS).map((file) => join(settings.data, file)) : []),
  ...(settings.json ? [dirname(settings.json)] : []),
];
for (const path of needed) if (!existsSync(path)) refuse(`There is no ${path}.`);

function commit() {
  try {
    const options = { cwd: inBench(""), encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] };
    return execFileSync("git", ["describe", "--always", "--dirty"], options).trim();
  } catch {
    return "unknown";
  }
}

function describe() {
  const { users, roles, delegations, constraints } = sizeOf(settings.scale);
  return [
    `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}, commit ${commit()}. Load average before: ${loadavg()[0].toFixed(1)}.`,
    `Usual is ${shown(users)} users, ${shown(roles)} roles, ${shown(3 * users)} assignments, ${shown(delegations)} delegations and ${constraints} constraints; large is ten times that. Seed ${settings.seed}.`,
    `Figures are medians, with the range of the rounds.${settings.quick ? " With --quick they mean nothing." : ""}`,
  ];
}

async function runPart(name, shared) {
  console.log(`## ${PARTS[name]}\n`);
  const options = { stdio: ["ignore", "inherit", "inherit", "ipc"], serialization: "advanced", patience: 300 };
  const child = start(process.execPath, [inBench("harness/part.js"), name, JSON.stringify(shared)], options);
  const began = performance.now();
  let report = { targets: [] };
  child.on("message", (message) => (report = message));
  const [code] = await once(child, "close");
  const seconds = Math.round((performance.now() - began) / 1000);
  progress(`${name} ${code === 0 ? "is done" : "FAILED"} after ${seconds} s`);
  return { name, failed: code !== 0, seconds, ...report };
}

await supervise(async () => {
  const shared = { ...settings, "neo4j-dir": settings["neo4j-dir"] ?? scratchFolder() };
  const results = { about: describe(), settings, parts: [] };
  console.log(`# Locum's benchmarks\n\n${results.about.join("\n")}\n`);
  for (const name of settings.parts.length > 0 ? settings.parts : BY_DEFAULT) {
    results.parts.push(await runPart(name, shared));
    if (settings.json) writeFileSync(settings.json, `${JSON.stringify(results, null, 2)}\n`);
  }
  const targets = results.parts.flatMap((part) => part.targets);
  if (targets.length > 0) console.log(`## Targets\n\n${targetTable(targets)}`);
  const failed = results.parts.filter((part) => part.failed).map(({ name }) => name);
  if (failed.length > 0) console.log(`\nThese parts FAILED, and their targets may be missing: ${failed.join(", ")}.`);
  return failed.length > 0 ? 2 : 0;
});
