import { expect, onTestFinished, test } from "vitest";
import { openLocum } from "../../src/index.js";

const nested = (levels: number) => (levels === 0 ? 1 : { a: nested(levels - 1) });
const users = (count: number) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`u${i}`, {}]));
const assignment = { to: { user: "ana" }, role: "clerk" };

test.each([
  ["an id", 256, (n) => ["putUser", { id: "😀".repeat(n) }]],
  ["a scope", 1024, (n) => ["assign", { ...assignment, scope: "s".repeat(n) }]],
  ["an expression", 4096, (n) => ["assign", { ...assignment, when: "true".padEnd(n) }]],
  ["the bytes of attrs", 65536, (n) => ["updateUser", { id: "ana", attrs: { a: "x".repeat(n - 10) + "é" } }]],
  ["the levels of attrs", 16, (n) => ["updateUser", { id: "ana", attrs: nested(n) }]],
  ["new records", 50, (n) => ["applyPolicy", { document: { users: users(n) } }]],
])("%s: %i is allowed, and one more is refused by the limit's name", async (_, limit, request) => {
  const locum = await openLocum({
    policy: { roles: { clerk: {} }, users: { ana: {} } },
    limits: { recordsPerWrite: 50 },
  });
  onTestFinished(() => locum.close());
  const refusalsAt = async (size: number) => {
    const [name, input] = request(size);
    return (await locum.operator[name](input, { dryRun: true })).refusals;
  };
  expect(await refusalsAt(limit)).toEqual([]);
  expect(await refusalsAt(limit + 1)).toMatchObject([
    { code: "LIMIT_EXCEEDED", message: expect.stringContaining(`limit of ${limit}`) },
  ]);
});
