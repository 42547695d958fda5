// Puts Locum's two subgraphs behind @apollo/gateway and Hive Gateway, on loopback.
// It needs `npm run build` and `npm ci --prefix bench` first.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { composeServices as composeByApollo } from "@apollo/composition";
import { composeServices as composeByGuild } from "@theguild/federation-composition";
import { parse } from "graphql";
import { pino } from "pino";
import { DEFAULT_TENANT, openEngine, OPERATOR } from "../../dist/engine/index.js";
import { startServer } from "../../dist/http/index.js";
import { startApolloGateway, startHiveGateway, startService } from "./routers.js";
import { accounts, invoices } from "./services.js";

const POLICY = {
  permissions: { "invoice:approve": {} },
  roles: { manager: { permissions: ["invoice:approve"] }, asker: { permissions: ["locum:check"] } },
  users: { ana: { name: "Ana", roles: ["manager"] }, ben: { name: "Ben" }, app: { roles: ["asker"] } },
  delegationRules: { cover: { from: "manager" } },
};
const CAN = 'can(permission: "invoice:approve")';

async function post(url, key, query) {
  const headers = { "content-type": "application/json", ...(key && { authorization: `Bearer ${key}` }) };
  const { data, errors = [] } = await (
    await fetch(url, { method: "POST", headers, body: JSON.stringify({ query }) })
  ).json();
  return { data, codes: [...new Set(errors.map(({ extensions }) => extensions?.code))] };
}

async function throughSubgraph(ask) {
  const me = `{ me { email role ${CAN} } }`;
  const ben = (can) => ({ data: { me: { email: "ben@example.com", role: "STAFF", can } }, codes: [] });
  assert.deepEqual(await ask("ben", me), ben(false));
  const lend = 'mutation { locumDelegate(input: { id: "cover", to: [{ user: "ben" }], roles: ["manager"] }) { ok } }';
  assert.deepEqual(await ask("ana", lend), { data: { locumDelegate: { ok: true } }, codes: [] });
  assert.deepEqual(await ask("ben", me), ben(true));

  const everyone = `{ users { pageInfo { more } nodes { id ${CAN} locum { name } } } }`;
  const users = (ana, visitor) => ({
    pageInfo: { more: false },
    nodes: [
      { id: "ana", can: ana, locum: { name: "Ana" } },
      { id: "ben", can: true, locum: { name: "Ben" } },
      { id: "visitor", can: visitor, locum: null },
    ],
  });
  assert.deepEqual(await ask("app", everyone), { data: { users: users(true, false) }, codes: [] });
  assert.deepEqual(await ask("ben", everyone), { data: { users: users(null, null) }, codes: ["FORBIDDEN"] });

  const grant = "approvedUnder { depth ... on LocumDelegation { delegator { name } } }";
  assert.deepEqual(await ask("ben", `{ invoices { approver { email ${CAN} } ${grant} } }`), {
    data: {
      invoices: [
        { approver: { email: "ben@example.com", can: true }, approvedUnder: { depth: 1, delegator: { name: "Ana" } } },
      ],
    },
    codes: [],
  });

  assert.equal((await ask("ana", 'mutation { locumRevoke(input: { id: "cover" }) { ok } }')).data.locumRevoke.ok, true);
  assert.deepEqual(await ask("ben", me), ben(false));
  assert.deepEqual(await ask(undefined, me), { ...ben(null), codes: ["UNAUTHENTICATED"] });
}

async function throughGraphql(ask) {
  const lend = 'mutation { delegate(input: { id: "cover", to: [{ user: "ben" }], roles: ["manager"] }) { ok } }';
  assert.equal((await ask("ana", lend)).data.delegate.ok, true);
  assert.deepEqual(await ask("ben", `{ invoices { approver { name ${CAN} } approvedUnder { state depth } } }`), {
    data: { invoices: [{ approver: { name: "Ben", can: true }, approvedUnder: { state: "ACTIVE", depth: 1 } }] },
    codes: [],
  });
}

async function run({ compose, start }, { route, services, walk }) {
  const engine = await openEngine();
  const stops = [() => engine.close()];
  try {
    const tenant = await engine.tenant(DEFAULT_TENANT);
    assert.deepEqual((await tenant.write(OPERATOR, { name: "applyPolicy", input: { document: POLICY } })).refusals, []);
    const keys = new Map();
    for (const user of Object.keys(POLICY.users))
      keys.set(user, (await tenant.createKey(OPERATOR, { user })).key.secret);
    const locum = await startServer({
      engine,
      host: "127.0.0.1",
      port: 0,
      operatorKey: randomUUID(),
      log: pino({ level: "warn" }),
    });
    stops.push(() => locum.close());

    const { data } = await post(locum.url + route, keys.get("app"), "{ _service { sdl } }");
    const subgraphs = [{ name: "locum", url: locum.url + route, typeDefs: parse(data._service.sdl) }];
    for (const [name, service] of Object.entries(services)) {
      const { url, stop } = await startService(service);
      stops.push(stop);
      subgraphs.push({ name, url, typeDefs: parse(service.sdl) });
    }
    const { errors, supergraphSdl } = compose(subgraphs);
    assert.equal(errors, undefined);
    const router = await start(supergraphSdl);
    stops.push(router.stop);
    await walk((user, query) => post(router.url, keys.get(user), query));
  } finally {
    for (const stop of stops.reverse()) await stop();
  }
}

const ROUTERS = [
  { name: "@apollo/gateway", compose: composeByApollo, start: startApolloGateway },
  { name: "Hive Gateway", compose: composeByGuild, start: startHiveGateway },
];
const SUPERGRAPHS = [
  { route: "/subgraph", services: { accounts: accounts(), invoices: invoices() }, walk: throughSubgraph },
  { route: "/graphql", services: { invoices: invoices("User", "") }, walk: throughGraphql },
];
for (const router of ROUTERS) {
  for (const supergraph of SUPERGRAPHS) {
    await run(router, supergraph);
    console.log(`${supergraph.route} answers joined queries through ${router.name}.`);
  }
}
