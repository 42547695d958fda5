import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { clientOf } from "../harness/load.js";
import { run, scratchFolder } from "../harness/processes.js";
import { inBench, startNode } from "../harness/workers.js";
import { lendChains, made, policyOf } from "../workload/tenant.js";
import { announced } from "./listening.js";

export const LOCUM = inBench("../dist/cli/main.js");
const OPERATOR_KEY = randomUUID();
/** Enough to fill a batch of writes. */
const CONNECTIONS = 128;

const INPUTS = {
  createTenant: "TenantRef",
  applyPolicy: "ApplyPolicyInput",
  delegate: "DelegateInput",
  revoke: "RevokeInput",
  updateUser: "UpdateUserInput",
};
const ASKER = { roles: { asker: { permissions: ["locum:check"] } }, users: { asker: { roles: ["asker"] } } };

export function dataOf({ data, errors }) {
  if (errors) throw new Error(`Locum answered: ${JSON.stringify(errors).slice(0, 1000)}`);
  return data;
}

export function policyFile(policy) {
  const file = join(scratchFolder(), "policy.json");
  writeFileSync(file, JSON.stringify({ locum: 1, ...policy }));
  return file;
}

/** One tenant of a server, for the operator. `as` and `operator` are shaped as the library's. */
function tenantAt(origin, client, id) {
  const headers = { authorization: `Bearer ${OPERATOR_KEY}`, "x-locum-tenant": id };
  async function graphql(query, variables, user) {
    return dataOf(
      await client.json("/graphql", { ...headers, ...(user && { "x-locum-user": user }) }, { query, variables }),
    );
  }
  const mutation = (name, user) => async (input) => {
    const query = `mutation ($input: ${INPUTS[name]}!) { ${name}(input: $input) { ok refusals { code message } } }`;
    return (await graphql(query, { input }, user))[name];
  };
  const as = (user) => Object.fromEntries(Object.keys(INPUTS).map((name) => [name, mutation(name, user)]));

  return {
    id,
    as,
    operator: as(),
    graphql,
    /** By `locum apply`, which splits what is too large for one write. */
    apply: (file) =>
      run(process.execPath, [LOCUM, "apply", file, "--url", origin, "--tenant", id], {
        env: { LOCUM_KEY: OPERATOR_KEY },
      }),
    /** The headers of an application that has an API key and `locum:check`. The operator's key would be cheaper to verify. */
    async signIn() {
      made(await as().applyPolicy({ document: { locum: 1, ...ASKER } }));
      const { createKey } = await graphql('mutation { createKey(input: { user: "asker", name: "bench" }) { secret } }');
      return { authorization: `Bearer ${createKey.secret}` };
    },
  };
}

/** `locum serve`, on this Neo4j or else in memory. `preload` is a module of bench/ to run in it first. */
export async function startLocum({ neo4j, preload } = {}) {
  const flags = preload ? ["--import", new URL(`../${preload}`, import.meta.url).href] : [];
  const args = [...flags, LOCUM, "serve", "--port", "0", "--log-level", "error", ...(neo4j ? [] : ["--memory"])];
  const store = neo4j && { NEO4J_URI: neo4j.uri, NEO4J_PASSWORD: neo4j.password };
  const server = startNode("Locum", args, { stdout: "pipe", env: { LOCUM_OPERATOR_KEY: OPERATOR_KEY, ...store } });
  const origin = await announced("Locum", server.child);
  const client = clientOf(origin, CONNECTIONS);
  const tenant = (id) => tenantAt(origin, client, id);

  async function newTenant() {
    const id = `bench-${randomUUID()}`;
    made(await tenant("default").operator.createTenant({ id }));
    return tenant(id);
  }

  /** A new tenant with the workload, and the headers to ask about it with. */
  async function load(workload) {
    const loaded = await newTenant();
    await loaded.apply(policyFile(policyOf(workload)));
    await lendChains(loaded, workload);
    return loaded.signIn();
  }

  return { ...server, origin, tenant, newTenant, load, stop: () => client.close().then(server.stop) };
}
