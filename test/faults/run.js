/* The fault suite: see docs/faults.md. Usage: node test/faults/run.js [--long] [--seed SEED] [ROW...] */
import assert from "node:assert/strict";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { chanceFrom } from "./chance.js";
import { newCluster } from "./cluster.js";
import { budgets } from "./rows/budgets.js";
import { clocksWrong } from "./rows/clocks.js";
import { neo4jKilled, serverKilled } from "./rows/kills.js";
import { commitLost } from "./rows/lost-commits.js";
import { linkCut, linkSilent, neo4jFrozen, serverFrozen } from "./rows/outages.js";
import { overloaded } from "./rows/overload.js";
import { races } from "./rows/races.js";
import { restored } from "./rows/restore.js";
import { subscribersStuck } from "./rows/stuck-subscribers.js";
import { Trial } from "./trial.js";

const ROWS = {
  races,
  budgets,
  "server-killed": serverKilled,
  "neo4j-killed": neo4jKilled,
  "commit-lost": commitLost,
  "link-cut": linkCut,
  "link-silent": linkSilent,
  "neo4j-frozen": neo4jFrozen,
  "server-frozen": serverFrozen,
  "clocks-wrong": clocksWrong,
  restored,
  overloaded,
  "subscribers-stuck": subscribersStuck,
};
const SHORT = { races: 200, serverKills: 3, neo4jKills: 1, rounds: 1 };
const LONG = { races: 10_000, serverKills: 50, neo4jKills: 50, rounds: 4 };

function readArguments() {
  try {
    const options = { long: { type: "boolean" }, seed: { type: "string", default: "1" } };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const unknown = positionals.find((name) => !Object.hasOwn(ROWS, name));
    if (unknown !== undefined) throw new Error(`There is no row "${unknown}".`);
    return { ...values, names: positionals.length > 0 ? [...new Set(positionals)] : Object.keys(ROWS) };
  } catch (error) {
    console.error(`${error.message}\nUsage: node test/faults/run.js [--long] [--seed SEED] [ROW...]`);
    console.error(`The rows are ${Object.keys(ROWS).join(", ")}.`);
    process.exit(2);
  }
}

const { long, seed, names } = readArguments();
const secondsSince = (start) => Math.round((performance.now() - start) / 1000);
const cluster = newCluster();
let row = "starting";
try {
  await cluster.start();
  for (row of names) {
    const started = performance.now();
    const trial = new Trial(row, cluster, chanceFrom(`${seed}/${row}`));
    await trial.open();
    const counts = await ROWS[row](trial, long ? LONG : SHORT);
    assert(cluster.complaints.length === 0, "A server logged an error, or ended.");
    const listed = Object.keys(counts)
      .sort()
      .map((what) => `${what}: ${counts[what].toLocaleString("en")}`);
    // A line of the table in docs/faults.md.
    console.log(`| \`${row}\` | held, ${secondsSince(started)} s | ${listed.join("; ")} |`);
  }
  console.log(`All held, with the seed ${seed}, in ${secondsSince(0)} s.`);
} catch (error) {
  process.exitCode = 1;
  console.error([`${row} FAILED, with the seed ${seed}.`, error.stack, ...cluster.complaints.slice(0, 10)].join("\n"));
  if (error.history) {
    const file = join(mkdtempSync(join(tmpdir(), "locum-history-")), `${row}.json`);
    writeFileSync(file, JSON.stringify(error.history));
    console.error(`The answers and the log are in ${file}.`);
  }
} finally {
  await cluster.stop();
  // After a failure, clients may still be trying.
  process.exit();
}
