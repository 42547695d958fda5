import { getIntrospectionQuery } from "graphql";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openEngine } from "../../../src/engine/index.js";
import { codesOf, openOffice } from "../../support/office.js";

let engine, run, write;
beforeAll(async () => ({ run, write } = await openOffice((engine = await openEngine()))));
afterAll(() => engine.close());

const times = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join(" ");
const nested = (depth) => `{ role(id: "clerk") { ${"juniors { ".repeat(depth - 2)} id ${"}".repeat(depth)}`;

async function expectPassed(query, variables?, limits?) {
  expect((await run(null, query, variables, limits)).errors).toBeUndefined();
}

async function expectRefused(named, query, variables?, limits?) {
  const answer = await run(null, query, variables, limits);
  expect(answer).toEqual({
    errors: [{ message: expect.stringMatching(named), extensions: { code: "LIMIT_EXCEEDED" } }],
  });
}

describe("depth", () => {
  it("is 15, through fragments too", async () => {
    await expectPassed(nested(15));
    await expectRefused(/depth limit of 15/, nested(16));
    const chain = times(14, (i) => `fragment F${i} on Role { juniors { ${i < 13 ? `...F${i + 1}` : "id"} } }`);
    await expectRefused(/depth limit of 15/, `{ role(id: "clerk") { ...F0 } } ${chain}`);
  });
});

describe("cost", () => {
  const pages = (first, variables = "") =>
    `query ${variables} { users(first: ${first}) { nodes { grants(first: ${first}) { nodes { id } } } } }`;

  it("multiplies page sizes, however they are given", async () => {
    await expectPassed(pages(300));
    await expectRefused(/cost limit of 100000/, pages(320));
    await expectRefused(/cost limit/, pages("$n", "($n: Int)"), { n: 320 });
    await expectRefused(/cost limit/, pages("$n", "($n: Int = 320)"));
    await expectPassed(pages("$n", "($n: Int = 320)"), { n: 300 });
    await expectRefused(/cost limit/, "{ users { nodes { grants { nodes { cascade { nodes { id } } } } } } }");
  });

  it("counts aliases, and the checks of a batch", async () => {
    await expectPassed(`{ ${times(100, (i) => `a${i}: revision`)} }`, {}, { queryCost: 100 });
    await expectRefused(/cost limit of 100\b/, `{ ${times(101, (i) => `a${i}: revision`)} }`, {}, { queryCost: 100 });
    await expectRefused(/cost limit/, `{ ${times(11, (i) => `a${i}: policy`)} }`);
    const inputs = Array(10_000).fill({ user: "ana", permission: "read" });
    const batches = (count) =>
      `query ($inputs: [CheckInput!]!) { ${times(count, (i) => `a${i}: checkAll(inputs: $inputs) { allowed }`)} }`;
    await expectPassed(batches(1), { inputs });
    await expectRefused(/cost limit/, batches(5), { inputs });
    await expectRefused(/10000 checks in one batch/, batches(1), { inputs: [...inputs, inputs[0]] });
  });

  it("stops lists without pages from multiplying", async () => {
    const juniors = Array.from({ length: 30 }, (_, i) => `low${i}`);
    const roles = Object.fromEntries(
      juniors.flatMap((id, i) => [
        [id, {}],
        [`high${i}`, { juniors }],
      ]),
    );
    await write(null, "applyPolicy", { document: { roles } });
    const query = `{ role(id: "high0") { ${"juniors { seniors { ".repeat(6)} id ${"}".repeat(14)}`;
    expect(codesOf(await run(null, query, {}, { queryCost: 5_000 }))).toEqual(["LIMIT_EXCEEDED"]);
  });
});

describe("a page", () => {
  it("holds up to 1,000", async () => {
    await expectPassed("{ users(first: 1000) { totalCount } }");
    await expectRefused(/page size limit of 1000/, "{ users(first: 1001) { totalCount } }");
  });

  it("is by default no longer than a lower limit", async () => {
    expect((await run(null, "{ users { nodes { id } } }", {}, { pageSize: 3 })).data.users.nodes).toHaveLength(3);
  });
});

describe("introspection", () => {
  it("is outside depth and cost", async () => {
    const everything = { specifiedByUrl: true, directiveIsRepeatable: true, inputValueDeprecation: true, oneOf: true };
    await expectPassed(getIntrospectionQuery(everything), {}, { queryDepth: 1, queryCost: 1 });
  });

  it("is bounded, and no cover for other fields", async () => {
    const fragment = `fragment S on __Schema { types { fields { type { fields { ${times(50, (i) => `a${i}: name`)} } } } } }`;
    await expectRefused(/introspection limit/, `{ ${times(10, (i) => `s${i}: __schema { ...S }`)} } ${fragment}`);
    await expectRefused(/depth limit/, nested(16).replace("{", "{ __schema { description } __typename"));
  });
});

describe("text that would overflow the stack or take for ever", () => {
  const doubling = (on, spread) =>
    times(60, (i) => `fragment F${i} on ${on} { ${i < 59 ? spread(`...F${i + 1}`) : "__typename"} }`);
  const list = `[${'"x" '.repeat(2_000)}]`;

  it.each([
    ["fields", nested(50_000)],
    ["inline fragments", `{ ${"... { ".repeat(50_000)} revision ${"}".repeat(50_001)}`],
    ["a list", `{ whatCan(context: ${"[".repeat(100_000)}${"]".repeat(100_000)}) }`],
    ["a type", `query ($x: ${"[".repeat(100_000)}ID${"]".repeat(100_000)}) { revision }`],
    ["fragments that double", `{ ...F0 } ${doubling("Query", (next) => `${next} ${next}`)}`],
    ["unused fragments that double", `{ revision } ${doubling("Query", (next) => `${next} ${next}`)}`],
    [
      "fragments that double in introspection",
      `{ __type(name: "User") { ...F0 } } ${doubling("__Type", (next) => `a: ofType { ${next} } b: ofType { ${next} }`)}`,
    ],
    ["a long chain of fragments", `{ ...F0 } ${times(10_000, (i) => `fragment F${i} on Query { ...F${i + 1} }`)}`],
    ["one field many times", `{ ${"revision ".repeat(50_000)} }`],
    ["one long argument many times", `{ ${`candidates(input: { roles: ${list} }) { totalCount } `.repeat(100)} }`],
    ["aliases", `{ ${times(110_000, (i) => `a${i}: me`)} }`],
  ])("is refused: %s", async (_name, query) => {
    await expectRefused(/limit/, query);
  });

  it("is refused in a variable", async () => {
    const document = JSON.parse(`${"[".repeat(100_000)}${"]".repeat(100_000)}`);
    await expectRefused(
      /nested/,
      "mutation ($document: JSON!) { applyPolicy(input: { document: $document }) { ok } }",
      { document },
    );
  });

  it("is invalid, when a fragment spreads itself or an argument repeats", async () => {
    expect(codesOf(await run(null, "{ ...A } fragment A on Query { ...B } fragment B on Query { ...A }"))).toEqual([
      "GRAPHQL_VALIDATION_FAILED",
    ]);
    expect(codesOf(await run(null, `{ users(${"first: 1\n".repeat(50_000)}) { totalCount } }`))).toEqual([
      "GRAPHQL_VALIDATION_FAILED",
    ]);
  });
});
