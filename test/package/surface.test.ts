import { readFileSync } from "node:fs";
import { buildSchema } from "graphql";
import { expect, it, onTestFinished } from "vitest";
import * as client from "../../src/client/index.js";
import * as graphql from "../../src/gateway/protect/index.js";
import * as library from "../../src/index.js";

// Whatever is named here is promised to users for good. Add a name on purpose, and never take one away.

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const words = (text: string) => text.trim().split(/\s+/).sort();
const keysOf = (value: object) => Object.keys(value).sort();
const manifest = JSON.parse(read("package.json"));

/** Types and values alike. A form of `export` that hides its names fails. */
function exportedBy(entry: string): string[] {
  const source = read(manifest.exports[entry].default.replace("./dist", "src").replace(/js$/, "ts"));
  return Array.from(source.matchAll(/^export\b[^]*?[;(=<]|^export\b.*/gm), ([statement]) => {
    const list = /^export (?:type )?\{([^}]*)\}/.exec(statement)?.[1];
    const one = /^export (?:type \* as|interface|type|(?:async )?function|class|const) (\w+)/.exec(statement)?.[1];
    return list?.match(/\w+(?=\s*(,|$))/g) ?? one ?? statement;
  })
    .flat()
    .sort();
}

it("has one command and three entry points, and needs no override", () => {
  expect([keysOf(manifest.bin), keysOf(manifest.exports)]).toEqual([["locum"], [".", "./client", "./graphql"]]);
  expect(manifest.overrides).toBeUndefined();
});

it.each([
  {
    entry: ".",
    module: library,
    values: "LocumError clausesToPredicate clausesToSql openLocum",
    types: `AccessClause AnywhereOptions Assignment CheckInput CheckOptions Decision Delegation Grant Holder
      ListingOptions Locum LocumOptions MutationOptions Mutations Outcome PolicyDocument Refusal SqlColumn SqlFilter
      SqlOptions PurposePlan Template TemplateOptions Allowance Use`,
  },
  {
    entry: "./client",
    module: client,
    values: "LocumError createClient",
    types: `AccessClause Api CheckInput CheckOptions Client ClientOptions Decision ErrorCode Grant Holder
      MutationOptions Mutations Outcome PurposePlan Refusal Template Use`,
  },
  { entry: "./graphql", module: graphql, values: "protect", types: "Caller ProtectOptions" },
])("exports just these names from $entry", ({ entry, module, values, types }) => {
  expect(keysOf(module)).toEqual(words(values));
  expect(exportedBy(entry)).toEqual(words(`${values} ${types}`));
});

it("gives the library and the client just these members, and the schema's mutations", async () => {
  const members = `allowances as can check checkAll close operator planPurpose templates use whatCan whatCanAnywhere
    whereCan whoCan`;
  const mutations = keysOf(
    buildSchema(read("schema/locum.graphql"), { assumeValid: true }).getMutationType().getFields(),
  );
  const locum = await library.openLocum();
  onTestFinished(() => locum.close());
  expect(keysOf(locum)).toEqual(words(members));
  expect(keysOf(locum.operator)).toEqual(mutations.filter((name) => !name.endsWith("Tenant")));

  const remote = client.createClient({ url: "http://127.0.0.1", key: "unused" });
  expect(keysOf(remote)).toEqual(words(`${members} graphql me`));
  expect(keysOf(remote.operator)).toEqual(mutations);
});
