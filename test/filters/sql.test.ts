import { PGlite } from "@electric-sql/pglite";
import { citext } from "@electric-sql/pglite/contrib/citext";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { finish } from "../../src/engine/index.js";
import { clausesToPredicate, clausesToSql, LocumError, openLocum, type SqlOptions } from "../../src/index.js";
import { expressionFault } from "../../src/model/expression/expression.js";
import { mustEqual, send } from "../properties/claims/claim.js";
import { Dice } from "../properties/histories/dice.js";
import { SEED } from "../properties/histories/explore.js";
import { PERMISSIONS, SCOPES, USERS } from "../properties/histories/office.js";
import { afterEachStep } from "../support/histories.js";
import { aCondition, KEYS, someAttrs } from "./random-conditions.js";

const db = new PGlite({ extensions: { citext } });
beforeAll(() => db.exec("CREATE EXTENSION citext"), 120_000);
afterAll(() => db.close());

const JSONB: SqlOptions = { id: "path", otherAttrs: "attrs" };
const TYPED: SqlOptions = {
  id: "path",
  attrs: {
    a: { sql: "a", type: "text" },
    b: { sql: "b", type: "text", ifNull: "null" },
    n: { sql: "n", type: "number" },
    flag: { sql: "flag", type: "boolean" },
    tags: { sql: "tags", type: "array" },
    due: { sql: "due", type: "timestamptz" },
    doc: { sql: "doc", type: "jsonb" },
  },
};

/** The columns ignore case, so that a comparison which leans on the column's own shows. */
async function store(table: string, resources, typed = false) {
  const columns = typed ? "a citext, b text, n real, flag boolean, tags text[], due timestamptz" : "attrs jsonb";
  const rows = resources.map(({ id, attrs }, row) => ({ row, path: id, attrs, ...attrs }));
  await db.exec(`DROP TABLE IF EXISTS ${table}`);
  await db.query(
    `CREATE TABLE ${table} AS SELECT r.*, j -> 'doc' AS doc
     FROM jsonb_array_elements($1::text::jsonb) j, jsonb_to_record(j) AS r("row" int, path citext, ${columns})`,
    [JSON.stringify(rows)],
  );
}

async function select(table: string, clauses, options = JSONB) {
  const { text, values } = clausesToSql(clauses, options);
  const { rows } = await db.query(`SELECT "row" FROM ${table} WHERE ${text} ORDER BY 1`, values);
  return rows.map(({ row }) => row);
}

const rowsWhere = (resources, test) => resources.flatMap((resource, row) => (test(resource) ? [row] : []));

/** A check throws on an id that is no path, and so does not allow it. */
const orDenied = (can) => (resource) => {
  try {
    return can(resource);
  } catch (error) {
    if (error instanceof LocumError && error.code === "INVALID") return false;
    throw error;
  }
};

const only = (condition: string) => [{ scope: null, exceptScopes: [], condition }];
const code = (expected: string) => expect.objectContaining({ code: expected });

describe("check, the predicate and PostgreSQL agree", { timeout: 0 }, () => {
  it("after random histories of delegating, blocking and transferring", async () => {
    const ids = [null, "us", "eu/berlin/17", "eu/berlin-west", "eu/paris/1", "europe/1", ...SCOPES];
    const resources = ids.flatMap((id) =>
      [{}, { amount: 50, enteredBy: "ben" }, { amount: 500, enteredBy: "cy" }].map((attrs) => ({ id, attrs })),
    );
    await store("office", resources);
    const selected = new Map();
    const seen = { clauses: 0, excepting: 0 };
    await afterEachStep(6, async (tenant, dice) => {
      if (!dice.chance(0.25)) return;
      // Histories seldom block inside a grant's scope, so one more block is tried on top.
      const input = {
        holder: { user: dice.one(USERS) },
        scope: dice.one(SCOPES),
        propagation: dice.one(["GLOBAL", "LOCAL"]),
      };
      const { snapshot } = await send(tenant, { name: "suspend", input }, true);
      const options = { context: { network: dice.one(["office", "home"]) }, onBehalfOf: dice.maybe(0.1, "ana") };
      for (const user of USERS) {
        const anywhere: string[] = [];
        for (const permission of PERMISSIONS) {
          const clauses = finish(snapshot.whereCan(user, permission, options));
          const asked = () => `whereCan(${user}, ${permission}), which is ${JSON.stringify(clauses)}, `;
          const can = (via?) => (resource) => snapshot.can(user, permission, { ...options, resource, via });
          const allowed = rowsWhere(resources, can());
          if (allowed.length + clauses.length === 0) continue;
          mustEqual("the predicate is check", rowsWhere(resources, clausesToPredicate(clauses)), allowed, asked);
          const key = JSON.stringify(clausesToSql(clauses, JSONB));
          if (!selected.has(key)) selected.set(key, await select("office", clauses));
          mustEqual("the SQL is check", selected.get(key), allowed, asked);
          for (const clause of clauses) {
            const matched = resources.filter(clausesToPredicate([clause]));
            mustEqual("a clause's own grant allows", matched.every(can(clause.via.id)), true, asked);
            mustEqual("a clause can match", matched.length > 0, true, asked);
            seen.clauses++;
            if (clause.exceptScopes.length > 0) seen.excepting++;
          }
          if (clauses.length > 0) anywhere.push(permission);
        }
        mustEqual("whatCanAnywhere is whereCan", finish(snapshot.whatCanAnywhere(user, options)), anywhere.sort());
      }
    });
    if (process.env.LOCUM_HISTORIES) console.log(seen);
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
  });

  it("on random conditions, with attributes of every type, missing ones and stored ones", async () => {
    const dice = new Dice(SEED);
    const ids = [null, "eu", "eu/berlin", "eu/berlin/1", "eu/2", "EU/3", "us/4", "eu/../us", "eu/zoe\u0308"];
    const draw = (odd) =>
      Array.from({ length: 54 }, (_, i) => ({ id: ids[i % ids.length], attrs: someAttrs(dice, odd) }));
    const tables = [
      { table: "loose", resources: draw(0.35), options: JSONB },
      {
        table: "typed",
        resources: draw(0).map(({ id, attrs }) => ({ id, attrs: { b: null, ...attrs } })),
        options: TYPED,
      },
    ];
    for (const { table, resources, options } of tables) await store(table, resources, options === TYPED);
    const sound = (depth: number) => {
      const condition = aCondition(dice, depth);
      return expressionFault(condition, "decision") === undefined && condition.length < 4_000
        ? condition
        : sound(depth);
    };

    const seen = { telling: 0, translated: 0, untranslatable: 0 };
    for (let round = 0; round < Number(process.env.LOCUM_HISTORIES ?? 8); round++) {
      const permissions = Array.from({ length: 16 }, (_, i) => `p${i}`);
      const conditional = () => Object.fromEntries(permissions.map((id) => [id, sound(dice.one([0, 1, 2, 3]))]));
      const stored = dice.chance(0.5) ? ["eu/2", "eu/berlin", "us/4", "eu/zoë"] : [];
      const policy = {
        permissions: Object.fromEntries(permissions.map((id) => [id, {}])),
        roles: {
          junior: { conditional: dice.maybe(0.3, conditional()) },
          owner: { conditional: conditional(), juniors: ["junior"] },
        },
        users: Object.fromEntries(
          ["ana", "ben", "cy"].map((id) => [id, { attrs: someAttrs(dice, 0.2), roles: id === "ana" ? ["owner"] : [] }]),
        ),
        delegationRules: { cover: { from: "owner", maxDepth: 2 } },
        resources: Object.fromEntries(stored.map((id) => [id, { attrs: someAttrs(dice, 0.3, 0.4) }])),
      };
      const locum = await openLocum({ policy });
      const when = dice.maybe(0.3, sound(1));
      await locum.as("ana").delegate({ to: [{ user: "ben" }], roles: ["owner"], furtherSteps: 1, when });
      const lent = await locum.as("ben").delegate({ to: [{ user: "cy" }], permissions, scope: dice.maybe(0.4, "eu") });
      expect(lent.ok).toBe(true);

      for (const permission of permissions) {
        const user = dice.one(["ana", "cy"]);
        const context = { ...someAttrs(dice, 0.2), key: dice.one(KEYS) };
        const occasion = { context, at: "2030-01-07T09:00:00Z" };
        if (Date.now() > Date.parse(occasion.at)) occasion.at = "2330-01-07T09:00:00Z";
        const clauses = JSON.parse(JSON.stringify(locum.whereCan(user, permission, occasion)));
        const conditions = clauses.map(({ condition }) => condition);
        const about = JSON.stringify(
          { round, user, written: policy.roles.owner.conditional[permission], conditions },
          null,
          1,
        );
        const can = orDenied((resource) => locum.can(user, permission, { ...occasion, resource }));
        for (const { table, resources, options } of tables) {
          const allowed = rowsWhere(resources, can);
          expect(rowsWhere(resources, clausesToPredicate(clauses)), `The predicate of ${about}`).toEqual(allowed);
          const rows = await select(table, clauses, options).catch((error) => error.code ?? error);
          seen[rows === "UNTRANSLATABLE" ? "untranslatable" : "translated"]++;
          if (rows === "UNTRANSLATABLE") continue;
          expect(rows, `The SQL for ${table} of ${about}`).toEqual(allowed);
          if (conditions.some(Boolean) && allowed.length > 0) seen.telling++;
        }
      }
      await locum.close();
    }
    if (process.env.LOCUM_HISTORIES) console.log(seen);
    expect(seen.telling).toBeGreaterThan(seen.translated / 4);
    expect(seen.untranslatable).toBeLessThan(seen.translated / 5);
  });
});

describe("clausesToSql", () => {
  const idsSelected = async (ids, clause) => {
    const resources = ids.map((id) => ({ id, attrs: {} }));
    const clauses = [{ scope: null, exceptScopes: [], condition: null, ...clause }];
    await store("paths", resources);
    const rows = await select("paths", clauses);
    expect(rowsWhere(resources, clausesToPredicate(clauses))).toEqual(rows);
    return rows.map((row) => ids[row]);
  };

  it("takes a scope as text, and by whole segments", async () => {
    const ids = ["a%_\\", "a%_\\/1", "abc\\", "abc\\/1", "a%_\\0", "a%_\\.", "A%_\\/1", "a%_\\/😀", "a%_"];
    expect(await idsSelected(ids, { scope: "a%_\\" })).toEqual(["a%_\\", "a%_\\/1", "a%_\\/😀"]);
    expect(await idsSelected(["x'; --/1", "x"], { scope: "x'; --" })).toEqual(["x'; --/1"]);
  });

  it("does not let another spelling of an id escape a block", async () => {
    const ids = ["zoe\u0308/1", "zoë/1", "zoe/1", "zoe/../zoë/1", "zoe//1", "/zoë", "zoe/", "", "zoe\n", null];
    expect(await idsSelected(ids, { exceptScopes: ["zoë"] })).toEqual(["zoe/1"]);
    expect(await idsSelected(ids, { scope: "zoë" })).toEqual(["zoe\u0308/1", "zoë/1"]);
  });

  it("selects nothing for no clause", () => {
    expect(clausesToSql([], JSONB)).toEqual({ text: "FALSE", values: [] });
  });

  it("numbers its parameters from where it is told, and keeps every value out of the text", async () => {
    await store("owned", [
      { id: "eu/1", attrs: { "it's": "o'hara" } },
      { id: "eu/2", attrs: {} },
    ]);
    const clauses = [{ scope: "eu", exceptScopes: [], condition: `resource.attrs["it's"] == "o'hara"` }];
    const { text, values } = clausesToSql(clauses, { ...JSONB, firstParameter: 3 });
    expect(text).not.toMatch(/hara|it's|\$[12]\b/);
    const { rows } = await db.query(`SELECT path FROM owned WHERE "row" IN ($1, $2) AND ${text}`, [0, 1, ...values]);
    expect(rows).toEqual([{ path: "eu/1" }]);
  });

  it("orders text as checks do, by UTF-16 code unit", async () => {
    const texts = ["z", "\ud7ff", "😀", "\u{10ffff}", "\u{10ffff}\uffff", "\ue000", "\uff21"];
    const resources = texts.flatMap((a) => texts.map((b) => ({ id: "x", attrs: { a, b } })));
    await store("pairs", resources);
    expect(await select("pairs", only("resource.attrs.a < resource.attrs.b"))).toEqual(
      rowsWhere(resources, ({ attrs }) => attrs.a < attrs.b),
    );
  });

  it.each([
    ["size(resource.attrs.a) * 2 - 1 != 1", [0, 2]],
    ["size(resource.attrs.a) * 2147483648 * 2147483648 >= 0", [0]],
    ["size(resource.attrs.a) * 9007199254740992 + 1 == size(resource.attrs.a) * 9007199254740992", []],
  ])("selects no row that whole numbers would deny: %s", async (condition, rows) => {
    const resources = ["", "a", "ab", 5].map((a) => ({ id: "x", attrs: { a } }));
    await store("sizes", resources);
    expect(await select("sizes", only(condition))).toEqual(rows);
    expect(rowsWhere(resources, clausesToPredicate(only(condition)))).toEqual(expect.arrayContaining(rows));
  });

  it("reads a timestamp as checks do, and survives one that is none", async () => {
    const dues = [
      ...["2030-01-07T09:00:00Z", "2030-01-07 10:30:00.0009+01:30", "2030-01-06T23:00:00-10:00", 1894006800],
      ...["2030-01-07T09:00:00.001Z", "0000-01-01T00:00:00Z", "0000-01-01T00:00:00+01:00", "2028-02-29T00:00:00Z"],
      ...["2030-02-29T00:00:00Z", "2030-01-07T24:00:00Z", "2030-01-07T09:00:00+24:00", "yesterday", 1e300, null],
    ];
    const resources = dues.map((due) => ({ id: "x", attrs: { due } }));
    await store("dues", resources);
    for (const [operator, rows] of [
      ["==", [0, 1, 2, 3]],
      ["!=", [4, 5, 7]],
    ] as const) {
      const clauses = only(`timestamp(resource.attrs.due) ${operator} timestamp("2030-01-07T09:00:00Z")`);
      expect(await select("dues", clauses)).toEqual(rows);
      expect(rowsWhere(resources, clausesToPredicate(clauses))).toEqual(rows);
    }
  });

  it("lets indexes serve a scope and an equality", async () => {
    await db.exec(`
      CREATE TABLE big AS SELECT 'office-' || i % 500 || '/' || i AS path, 'user-' || i % 500 AS owner FROM generate_series(1, 5000) i;
      CREATE INDEX by_path ON big ((normalize(path, NFC) COLLATE "C"));
      CREATE INDEX by_owner ON big (owner);
      ANALYZE big`);
    const clauses = [
      { scope: "office-7", exceptScopes: [], condition: null },
      ...only('resource.attrs.owner == "user-9"'),
    ];
    const { text, values } = clausesToSql(clauses, { id: "path", attrs: { owner: { sql: "owner", type: "text" } } });
    const plan = JSON.stringify((await db.query(`EXPLAIN SELECT * FROM big WHERE ${text}`, values)).rows);
    expect(plan).toMatch(/Index Scan on by_path.*Index Scan on by_owner/);
  });

  it.each([
    "resource.attrs.a.matches('^a')",
    "resource.attrs.a.lowerAscii() == 'a'",
    "resource.attrs.n % 2 == 0",
    "1 / resource.attrs.n > 2",
    "size(resource.attrs.tags) / 2 == 1",
    "resource.attrs.n == 9007199254740993",
    "resource.attrs.a != '\\u0000'",
    "resource.attrs.tags.map(t, t + 'x') == []",
    "type(resource.attrs.a) == string",
    "size(resource.attrs) == 0",
    "!has(resource.attrs.unmapped)",
  ])("refuses %s, even beside a clause that it can write", (condition) => {
    const clauses = [{ scope: "eu", exceptScopes: [], condition: null }, ...only(condition)];
    expect(() => clausesToSql(clauses, TYPED)).toThrow(code("UNTRANSLATABLE"));
  });

  it.each([
    [undefined],
    [{}],
    [{ id: " " }],
    [{ id: "path", firstParameter: 0 }],
    [{ id: "path", atrs: {} }],
    [{ id: "path", attrs: { a: "a" } }],
    [{ id: "path", attrs: { a: { sql: "a", type: "string" } } }],
    [{ id: "path", attrs: { a: { sql: "a", type: "text", ifNull: true } } }],
  ])("refuses the options %j", (options) => {
    expect(() => clausesToSql([], options)).toThrow(code("INVALID"));
  });
});

describe("both filters", () => {
  it.each([
    [null],
    [[null]],
    [[{ scope: "eu", condition: null }]],
    [[{ exceptScopes: [], condition: null }]],
    [[{ scope: "eu", exceptScopes: [] }]],
    [[{ scope: "", exceptScopes: [], condition: null }]],
    [[{ scope: null, exceptScopes: [null], condition: null }]],
    [only("")],
    [only("resource.attrs.a ==")],
    [only("resource.owner == 'ana'")],
    [only("subject.id == 'ana'")],
  ])("refuse the clauses %j", (clauses) => {
    expect(() => clausesToSql(clauses, JSONB)).toThrow(code("INVALID"));
    expect(() => clausesToPredicate(clauses)).toThrow(code("INVALID"));
  });

  it.each([[null], [{ id: 7 }], [{ id: "a", secret: true }], [{ attrs: { at: new Date(0) } }]])(
    "the predicate refuses %j for a resource",
    (resource) => {
      expect(() => clausesToPredicate(only("!has(resource.attrs.secret)"))(resource)).toThrow(code("INVALID"));
    },
  );
});
