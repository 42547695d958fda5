// Tries each limit at its default against `locum serve`: the most that it allows, one more, and far over.
// An argument picks the trials whose names hold it.
// It needs a build, and starts a Neo4j of its own unless LOCUM_TEST_NEO4J_URI names one.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startLocalNeo4j } from "../../dist/cli/local-neo4j/index.js";
import { flood, levelsOfDelegations, waitingWrites, writesASecond } from "./loads.js";
import { serve } from "./server.js";
import { mutation, POLICY, SIZES } from "./sizes.js";

/** Of the server's CPU, which a busy machine does not stretch as it does the clock. */
const SECONDS_TO_REFUSE = 5;
const RESIDENT_MEGABYTES = 1_536;

const [only = ""] = process.argv.slice(2);

async function trial(server, what, run) {
  if (!what.includes(only)) return;
  try {
    const note = (await run()) ?? "";
    const megabytes = Math.round((await server.metric("process_resident_memory_bytes")) / 2 ** 20);
    assert.ok(megabytes < RESIDENT_MEGABYTES, `The server has ${megabytes} MB.`);
    console.log(`ok      ${what.padEnd(24)}${String(megabytes).padStart(5)} MB  ${note}`);
  } catch (error) {
    process.exitCode = 1;
    console.log(`FAILED  ${what}: ${error.message.slice(0, 600)} ${error.cause ?? ""}`);
  }
}

async function trySizes(
  server,
  { limit, far, of, says = new RegExp(`\\b${limit}\\b`), mostSeconds = SECONDS_TO_REFUSE },
) {
  assert.deepEqual((await server.post(of(limit))).faults, []);
  let seconds;
  for (const size of [limit + 1, far]) {
    const before = await server.metric("process_cpu_seconds_total");
    const [fault = `${size} was allowed.`] = (await server.post(of(size))).faults;
    seconds = (await server.metric("process_cpu_seconds_total")) - before;
    assert.match(fault, /^LIMIT_EXCEEDED/);
    assert.match(fault, says);
    assert.ok(seconds < mostSeconds, `Refusing ${size} took ${seconds} s of CPU.`);
  }
  return `${far} refused in ${seconds.toFixed(2)} s of CPU`;
}

async function inMemory() {
  const server = await serve(["--memory"]);
  try {
    assert.deepEqual((await server.post(mutation("applyPolicy", { document: POLICY }, false))).faults, []);
    for (const sizes of SIZES) await trial(server, sizes.what, () => trySizes(server, sizes));
    await trial(server, "writes a second", () => writesASecond(server));
    await trial(server, "a flood", () => flood(server));
    await trial(server, "levels of delegations", () => levelsOfDelegations(server));
  } finally {
    await server.stop();
  }
}

/** A slow machine must not shed, for the length of their wait, the writes that are to fill the queue. */
async function onNeo4j({ uri, username, password }) {
  const server = await serve(["--max-wait-milliseconds", "60000"], {
    NEO4J_URI: uri,
    NEO4J_USERNAME: username,
    NEO4J_PASSWORD: password,
  });
  const id = `limits-${randomUUID()}`;
  try {
    await server.ask(`mutation { createTenant(input: { id: "${id}" }) { ok } }`);
    await trial(server, "waiting writes", () => waitingWrites(server, { uri, username, password }, id));
    await server.ask(`mutation { removeTenant(input: { id: "${id}" }) { ok } }`);
  } finally {
    await server.stop();
  }
}

async function withNeo4j(run) {
  const { LOCUM_TEST_NEO4J_URI: uri, LOCUM_TEST_NEO4J_PASSWORD: password } = process.env;
  if (uri) return run({ uri, username: "neo4j", password });
  const dir = mkdtempSync(join(tmpdir(), "locum-limits-"));
  try {
    const local = await startLocalNeo4j({ dir, port: 0, httpPort: 0, heap: "1g", onProgress: console.error });
    await run(local).finally(() => local.stop());
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

for (const { reason } of await Promise.allSettled([inMemory(), withNeo4j(onNeo4j)])) if (reason) throw reason;
