const MIB = 1024 * 1024;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const named = (count, prefix, make = () => ({})) => Object.fromEntries(times(count, (i) => [prefix + i, make(i)]));

export const POLICY = {
  permissions: { read: {} },
  roles: { clerk: { permissions: ["read"] } },
  users: { ana: { roles: ["clerk"] }, ...named(1_001, "u") },
  delegationRules: { cover: { from: "clerk", maxDepth: null } },
};

const query = (text, variables) => JSON.stringify({ query: text, variables });
export function mutation(name, input, dryRun = true) {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
  const text = `mutation ($input: ${type}!) { ${name}(input: $input, dryRun: ${dryRun}) { refusals { code message } } }`;
  return query(text, { input });
}
const policy = (document) => mutation("applyPolicy", { document });
const assign = (terms) => mutation("assign", { to: { user: "u0" }, role: "clerk", ...terms });
const question = { user: "ana", permission: "read" };
const check = (more) =>
  query("query ($q: CheckInput!) { check(input: $q) { allowed } }", { q: { ...question, ...more } });
export const checkAll = (count) =>
  query("query ($q: [CheckInput!]!) { checkAll(inputs: $q) { allowed } }", { q: times(count, () => question) });
/** As text, since JSON.stringify would itself run out of stack. */
const withNested = (body, levels) => body.replace('"nested"', `${'{"a":'.repeat(levels)}1${"}".repeat(levels)}`);
const chain = (count, prefix, key) => named(count, prefix, (i) => (i > 0 ? { [key]: [prefix + (i - 1)] } : {}));

/** With no declared length, so that the server has to count. */
async function* inChunks(text, bytes) {
  yield Buffer.from(text);
  const spaces = Buffer.alloc(MIB, " ");
  for (let left = bytes - text.length; left > 0; left -= MIB) yield spaces.subarray(0, left);
}

/**
 * For each limit: the largest size that it allows, one that is far over, and a request of any size. The refusal must
 * name the number in `limit`, or `says` if that is given.
 */
export const SIZES = [
  { what: "a body", limit: MIB, far: 60 * MIB, of: (n) => query("{ revision }").padEnd(n) },
  { what: "a body in chunks", limit: MIB, far: 200 * MIB, of: (n) => inChunks(query("{ revision }"), n) },
  { what: "a policy's body", limit: 64 * MIB, far: 400 * MIB, of: (n) => inChunks(policy({}), n) },
  {
    what: "records in a write",
    limit: 100_000,
    far: 1_000_000,
    of: (n) => policy({ users: named(n, "new") }),
    // Entries are counted only once the document has been parsed and copied, so this refusal is not a quick one.
    mostSeconds: 20,
  },
  {
    what: "a query's depth",
    limit: 15,
    far: 50_000,
    of: (n) => query(`{ role(id: "clerk") { ${"juniors { ".repeat(n - 2)} id ${"}".repeat(n)}`),
    says: /depth limit (of|for fields is) 15/,
  },
  {
    what: "a query's cost",
    limit: 90,
    far: 20_000,
    of: (n) => query(`{ ${times(n, (i) => `a${i}:users(first:1000){nodes{id}}`).join(" ")} }`),
    says: /cost limit of 100000/,
  },
  { what: "a page", limit: 1_000, far: 2_000_000_000, of: (n) => query(`{ users(first: ${n}) { nodes { id } } }`) },
  { what: "checks in a batch", limit: 10_000, far: 28_000, of: checkAll },
  {
    what: "recipients",
    limit: 1_000,
    far: 50_000,
    of: (n) => mutation("delegate", { onBehalfOf: "ana", roles: ["clerk"], to: times(n, (i) => ({ user: `u${i}` })) }),
  },
  { what: "an id", limit: 256, far: 1_000_000, of: (n) => mutation("putUser", { id: "i".repeat(n) }) },
  { what: "a scope", limit: 1_024, far: 1_000_000, of: (n) => assign({ scope: "s".repeat(n) }) },
  { what: "a resource's id", limit: 1_024, far: 1_000_000, of: (n) => check({ resource: { id: "s".repeat(n) } }) },
  { what: "an expression", limit: 4_096, far: 1_000_000, of: (n) => assign({ when: "true".padEnd(n) }) },
  {
    what: "bytes of attrs",
    limit: 65_536,
    far: 1_000_000,
    of: (n) => mutation("putUser", { id: "x", attrs: { a: "x".repeat(n - 8) } }),
  },
  { what: "bytes of context", limit: 65_536, far: 1_000_000, of: (n) => check({ context: { a: "x".repeat(n - 8) } }) },
  ...[
    ["attrs", mutation("putUser", { id: "x", attrs: "nested" })],
    ["context", check({ context: "nested" })],
  ].map(([name, body]) => ({
    what: `levels of ${name}`,
    limit: 16,
    far: 150_000,
    of: (n) => withNested(body, n),
    says: /limit of (16|128) levels/,
  })),
  { what: "levels of roles", limit: 1_000, far: 50_000, of: (n) => policy({ roles: chain(n + 1, "r", "juniors") }) },
  { what: "levels of groups", limit: 1_000, far: 50_000, of: (n) => policy({ groups: chain(n + 1, "g", "groups") }) },
];
