// A user's program. run.js compiles it beside the installed package, with strict settings, and runs it.
import assert from "node:assert/strict";
import { buildSchema, graphql } from "graphql";
import { clausesToPredicate, LocumError, openLocum, type Decision, type Locum } from "locum";
import { createClient, type Api, type Client } from "locum/client";
import { protect } from "locum/graphql";

const [url = "", key = ""] = process.argv.slice(2);
const loan = { to: [{ user: "ben" }], roles: ["manager"], scope: "eu", mode: "GRANT" } satisfies Api.DelegateInput;
const berlin = { resource: { id: "eu/berlin" } };

const locum: Locum = await openLocum({ policy: "node_modules/locum/examples/policy.yaml" });
assert.ok((await locum.as("ana").delegate(loan)).ok);
const decision: Decision = locum.check({ user: "ben", permission: "invoice:approve", ...berlin });
assert.equal(decision.onBehalfOf, "ana");
// @ts-expect-error The types must know a user from a number, which they would not if they had decayed to `any`.
assert.throws(() => locum.can(7, "invoice:read"), LocumError);
// @ts-expect-error There is no such mode.
assert.equal((await locum.as("ana").delegate({ ...loan, mode: "GIFT" })).ok, false);

const schema = buildSchema(`
  directive @authorize(permission: String!, resource: String) on FIELD_DEFINITION
  type Query { total(region: ID!): Int @authorize(permission: "invoice:read", resource: "{region}") }`);
const { data } = await graphql({
  schema: protect(schema, locum),
  source: '{ eu: total(region: "eu") us: total(region: "us") }',
  rootValue: { total: 3 },
  contextValue: { user: "ben" },
});
assert.deepEqual({ ...data }, { eu: 3, us: null });
await locum.close();

const client: Client = createClient({ url, key });
assert.ok((await client.as("ana").delegate(loan)).ok);
const answers: boolean[] = await Promise.all([client.can("ben", "invoice:read", berlin), client.can("ben", "a")]);
assert.deepEqual(answers, [true, false]);
assert.ok(clausesToPredicate(await client.whereCan("ben", "invoice:read"))(berlin.resource));
// @ts-expect-error There is no such mode.
await assert.rejects(client.as("ana").delegate({ ...loan, mode: "GIFT" }), { code: "INVALID" });
await client.close();

console.log("The program ran.");
