// Keeps what a release stores and serves, in test/releases/fixtures/VERSION, for the tests to hold later ones to.
// npm run pin -- VERSION [--replace] [--from BUILT_CHECKOUT]
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { dump } from "./pinning/dump.js";
import { CHECKS, FURTHER, POLICY, questionsAbout, START, STEPS } from "./pinning/story.js";

const HOUR = 3_600_000;
const here = fileURLToPath(new URL("..", import.meta.url));

function stop(message) {
  console.error(message);
  process.exit(2);
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { from: { type: "string", default: here }, replace: { type: "boolean" } },
});
const [version] = positionals;
if (positionals.length !== 1 || !/^\d+\.\d+\.\d+$/.test(version)) stop("Give one version: npm run pin -- 1.2.3");
const folder = join(here, "test/releases/fixtures", version);
if (existsSync(folder) && !flags.replace)
  stop(`${version} is pinned already. If it is not released yet, add --replace.`);

const built = (path) => import(pathToFileURL(resolve(flags.from, "dist", path)).href);
const { openEngine, OPERATOR } = await built("engine/index.js");
const { runOperation } = await built("graphql/index.js");
const { startLocalNeo4j } = await built("cli/local-neo4j/index.js");

/** On a busy machine, a Neo4j that has just started can miss a deadline. Nothing is then stored. */
async function patiently(work, tries = 5) {
  try {
    return await work();
  } catch (error) {
    if (error.code !== "UNAVAILABLE" || tries === 1) throw error;
    return patiently(work, tries - 1);
  }
}

const write = (tenant, [user, name, input]) =>
  patiently(() => tenant.write(user === null ? OPERATOR : { actor: user, user, key: null }, { name, input }));

async function answered(engine, tenant, questions) {
  const answers = [];
  for (const question of questions) {
    const { data, errors } = await runOperation({ engine, tenant, caller: OPERATOR }, question);
    assert.deepEqual(errors, undefined);
    answers.push({ ...question, data });
  }
  return answers;
}

/** Plays the story on a clock of its own, and notes each event and what was allowed after it. */
async function play(engine, id) {
  const clock = { time: START, now: () => clock.time };
  await patiently(() => engine.createTenant(id, { clock }));
  const tenant = await engine.tenant(id);
  const [grants, log] = [new Set(), []];
  for (const step of STEPS) {
    const [actor, command, , refused] = step;
    clock.time += HOUR;
    const { ok, refusals, revision, created, snapshot } = await write(tenant, step);
    assert.equal(refusals[0]?.code, refused, JSON.stringify([step, refusals]));
    for (const grant of created) grants.add(grant.id);
    const allowed = CHECKS.map((check) => Number(snapshot.check(check).allowed)).join("");
    log.push({ at: new Date(clock.time).toISOString(), actor, command, revision: ok ? revision : null, allowed });
  }
  const newKey = async (input) => (await tenant.createKey(OPERATOR, input)).key;
  const [working, revoked] = [await newKey({ user: "ida", name: "laptop" }), await newKey({ user: "ana" })];
  await write(tenant, [null, "revokeKey", { id: revoked.id }]);
  const keys = { user: "ida", working: working.secret, revoked: revoked.secret };
  const questions = questionsAbout([...grants]);
  return { tenant, questions, noted: { id, now: clock.time, keys, checks: CHECKS, log } };
}

/** On the store's own clock, with an ending that falls due as soon as the release has stopped. */
async function playInRealTime(engine, id) {
  await patiently(() => engine.createTenant(id));
  const tenant = await engine.tenant(id);
  const { permissions, abilities, roles, users } = POLICY;
  const assignment = { id: "soon", to: { user: "ben" }, role: "manager", validity: { for: "PT20S" } };
  assert.ok((await write(tenant, [null, "applyPolicy", { document: { permissions, abilities, roles, users } }])).ok);
  assert.ok((await write(tenant, [null, "assign", assignment])).ok);
  return { id, expiring: assignment.id };
}

async function pin(engine, neo4j) {
  const id = `release-${version.replaceAll(".", "-")}`;
  const { tenant, questions, noted } = await play(engine, id);
  const answers = await answered(engine, tenant, questions);
  const files = {};
  if (tenant.backup) {
    const pieces = [];
    for await (const piece of tenant.backup()) pieces.push(piece);
    files["tenant.backup.gz"] = gzipSync(Buffer.concat(pieces));
  }
  const realTime = await playInRealTime(engine, `${id}-real-time`);
  files["database.cypher.gz"] = gzipSync(await dump(neo4j));

  const further = [];
  for (const step of FURTHER) {
    const { refusals, created, ended } = await write(tenant, step);
    const ids = (grants) => grants.map((grant) => grant.id).sort();
    further.push({ step, refusals: refusals.map(({ code }) => code), created: ids(created), ended: ids(ended) });
  }
  const afterwards = await answered(engine, tenant, questions.slice(1));
  files["expected.json.gz"] = gzipSync(JSON.stringify({ ...noted, realTime, answers, further, afterwards }));
  return files;
}

const dir = mkdtempSync(join(tmpdir(), "locum-pin-"));
try {
  const local = await startLocalNeo4j({ dir, port: 0, httpPort: 0, heap: "1g", onProgress: console.error });
  const neo4j = { uri: local.uri, username: local.username, password: local.password };
  try {
    const engine = await patiently(() => openEngine({ neo4j, makeDefault: false, maxStaleness: HOUR }));
    const files = await pin(engine, neo4j).finally(() => engine.close());
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    for (const name of ["locum.graphql", "subgraph.graphql"])
      cpSync(resolve(flags.from, "schema", name), join(folder, name));
    console.log(`Pinned ${version} in ${folder}`);
  } finally {
    await local.stop();
  }
} finally {
  rmSync(dir, { recursive: true, force: true });
}
