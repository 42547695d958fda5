/* Takes two public data sets through the built command and a real Neo4j. Usage: node test/real-data/run.js FOLDER */
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parse } from "yaml";
import { startLocalNeo4j } from "../../dist/cli/local-neo4j/index.js";
import { expectedAccess, expectedTrace, planDelegations, requestOf, rulesFor, TRACE } from "./chains.js";
import { locum, serve } from "./processes.js";
import { checkRoleGraph } from "./role-graph.js";

const DELEGATIONS = 1000;

/** A file of pairs as a map from the first of each to the sorted seconds. */
function readPairs(file, separator, headerLines) {
  const pairs = new Map();
  for (const line of gunzipSync(readFileSync(file)).toString().trim().split("\n").slice(headerLines)) {
    const [first, second] = line.split(separator);
    if (!pairs.has(first)) pairs.set(first, []);
    pairs.get(first).push(second);
  }
  for (const seconds of pairs.values()) seconds.sort();
  return pairs;
}

/** Asks for one field for each of many ids, a hundred to a request. */
async function askEach(server, ids, field) {
  const answers = [];
  for (let i = 0; i < ids.length; i += 100) {
    const fields = ids.slice(i, i + 100).map((id, j) => `a${j}: ${field(JSON.stringify(id))}`);
    answers.push(...Object.values(await server.ask(`{ ${fields.join("\n")} }`)));
  }
  return answers;
}

async function write(server, name, type, input, user) {
  const query = `mutation($input: ${type}!) { outcome: ${name}(input: $input) { refusals { message } ended { id } } }`;
  const { outcome } = await server.ask(query, { input }, user ? { "x-locum-user": encodeURIComponent(user) } : {});
  assert.deepEqual(outcome.refusals, []);
  return outcome;
}

const DATA_SETS = [
  {
    tenant: "americas",
    file: "hp/americas_large.txt.gz",
    flags: ["--columns", "user,permission"],
    /** The file's users, with the roles that the import made for them. */
    async people(server, file, policy) {
      const pairs = readPairs(file, " ", 0);
      assert.deepEqual([pairs.size, [...pairs.values()].flat().length], [3485, 185294]);
      const { users } = parse(policy.slice(policy.indexOf("\nusers:")), { uniqueKeys: false });
      return Array.from(pairs, ([id, permissions]) => ({ id, role: users[id].roles[0], permissions }));
    },
  },
  {
    tenant: "gcp",
    file: "gcp/role-permissions.csv.gz",
    flags: [],
    /** The file has no users, so each role is given a made-up one. */
    async people(server, file) {
      const pairs = readPairs(file, ",", 1);
      assert.equal(pairs.size, 2434);
      const roles = await askEach(server, [...pairs.keys()], (id) => `role(id: ${id}) { permissions { id } }`);
      assert.deepEqual(
        roles.map(({ permissions }) => permissions.map(({ id }) => id)),
        [...pairs.values()],
      );
      await checkRoleGraph(server, pairs);
      const people = Array.from(pairs, ([role, permissions], i) => ({ id: `user-${i + 1}`, role, permissions }));
      const users = Object.fromEntries(people.map(({ id, role }) => [id, { roles: [role] }]));
      await write(server, "applyPolicy", "ApplyPolicyInput", { document: { users } });
      return people;
    },
  },
];

async function exercise({ tenant, file: name, flags, people: peopleOf }, folder, neo4j, scratch) {
  const file = join(folder, name);
  const figures = {};
  const timed = async (step, work) => {
    const began = performance.now();
    const result = await work();
    figures[step] = `${((performance.now() - began) / 1000).toFixed(1)} s`;
    console.error(`${tenant}: ${step}, ${figures[step]}`);
    return result;
  };

  let server = await serve(neo4j, tenant);
  try {
    await server.ask(
      "mutation($id: ID!) { createTenant(input: { id: $id }) { ok } }",
      { id: tenant },
      { "x-locum-tenant": "default" },
    );
    const policy = await timed("import", () => locum(["import", "csv", file, ...flags]));
    const policyFile = join(scratch, `${tenant}.yaml`);
    writeFileSync(policyFile, policy);
    await timed("apply", () => locum(["apply", policyFile, "--tenant", tenant], { LOCUM_URL: server.url }));
    const people = await peopleOf(server, file, policy);

    const plan = planDelegations(people, DELEGATIONS);
    const tops = plan.filter(({ path }) => path.length === 2);
    const paths = [...new Set(tops.map(({ path }) => path[0]))]
      .map((root) => [root])
      .concat(plan.map(({ path }) => path));
    assert.equal(Math.max(...paths.map(({ length }) => length - 1)), 5);
    const accessIs = async (lent) =>
      assert.deepEqual(
        await askEach(
          server,
          people.map(({ id }) => id),
          (id) => `whatCan(user: ${id})`,
        ),
        expectedAccess(people, lent),
      );
    const tracesAre = async (lent) =>
      assert.deepEqual(
        await askEach(
          server,
          paths.map((path) => path.at(-1)),
          (id) => `grant(id: ${id}) { ${TRACE} }`,
        ),
        paths.map((path) => expectedTrace(lent, path)),
      );

    await timed("whatCan, every user", () => accessIs([]));
    await write(server, "applyPolicy", "ApplyPolicyInput", { document: { delegationRules: rulesFor(plan) } });
    await timed("1,000 delegations, one by one", async () => {
      for (const each of plan) await write(server, "delegate", "DelegateInput", requestOf(each), each.delegator);
    });
    await accessIs(plan);
    await timed("trace them all", () => tracesAre(plan));

    const firstPeak = server.peakMegabytes();
    await server.stop("SIGKILL");
    await timed("start after kill -9, and load", async () => {
      server = await serve(neo4j, tenant);
      await server.ask("{ revision }");
    });
    await accessIs(plan);
    await tracesAre(plan);

    const ended = [];
    await timed("revoke the tops", async () => {
      for (const { id, delegator } of tops)
        ended.push(...(await write(server, "revoke", "RevokeInput", { id }, delegator)).ended);
    });
    assert.equal(ended.length, DELEGATIONS);
    await accessIs([]);
    await tracesAre([]);
    return { ...figures, "server's peak memory": `${Math.max(firstPeak, server.peakMegabytes())} MB` };
  } finally {
    await server.stop("SIGTERM");
  }
}

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error("Give the folder that holds hp/americas_large.txt.gz and gcp/role-permissions.csv.gz.");
  process.exit(2);
}
const scratch = mkdtempSync(join(tmpdir(), "locum-real-data-"));
const neo4j = await startLocalNeo4j({ dir: join(scratch, "neo4j"), port: 0, httpPort: 0, heap: "4g" });
try {
  const table = {};
  for (const dataSet of DATA_SETS) {
    for (const [step, figure] of Object.entries(await exercise(dataSet, folder, neo4j, scratch))) {
      table[step] = { ...table[step], [dataSet.tenant]: figure };
    }
  }
  console.table(table);
  console.log("Every answer was as the files have it.");
} finally {
  await neo4j.stop();
  rmSync(scratch, { recursive: true, force: true });
}
