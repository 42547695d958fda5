import fc from "fast-check";
import {
  getNamedType,
  graphql,
  isAbstractType,
  isCompositeType,
  isUnionType,
  parse,
  validate,
  buildSchema,
} from "graphql";
import { afterAll, beforeAll, expect, it } from "vitest";
import { DENIED, INVOICES, MEMO, PEOPLE, startFirm, VAULT } from "./firm.js";

// The gateway is compared with one plain schema whose resolvers say by hand who may see what.

const schema = buildSchema(`
  type Query {
    invoices: [Invoice!] invoice(id: ID!): Invoice pages: [[Invoice]] search: [Found] documents: [Document]
    report(region: String = "us"): String motto: String either: String member: String users: [User]
  }
  interface Document { id: ID! title: String }
  union Found = Invoice | Memo | Vault
  type Invoice implements Document { id: ID! region: ID! amount: Int! title: String owner: User stamp: String }
  type Memo implements Document { id: ID! title: String }
  type Vault { code: String }
  scalar Iban
  type User { id: ID! name: String email: String salary: Int notes: String iban: Iban summary: String bonus: Int invoices: [Invoice] }
`);

function rootFor(who: string | null) {
  const reads = (region: string) =>
    !region.includes("/") && (who === "cai" || who === "dot" || (who === "ana" && region === "eu"));
  const only = (allowed: boolean, value) => () => (allowed ? value : new Error(DENIED));
  const user = ({ id }) => {
    const { name, email, salary, notes, iban } = PEOPLE.find((each) => each.id === id);
    const [isHr, isCoach] = [who === "hal", (who === "hal" || who === "dot") && id === "ana"];
    return {
      ...{
        id,
        name,
        email: only(who !== null, email),
        notes: only(isCoach, notes),
        summary: only(isCoach, `about ${notes}`),
      },
      ...{ salary: only(isHr, salary), iban: only(isHr, iban), bonus: only(isHr, salary / 10) },
      invoices: () => shown(INVOICES.filter(({ owner }) => owner.id === id)),
    };
  };
  const invoice = (each) => ({
    ...each,
    owner: () => user(each.owner),
    stamp: () => new Error(`${each.title} is faulty`),
  });
  const shown = (items) =>
    items.flatMap((each) =>
      each === VAULT
        ? who === "hal"
          ? [each]
          : []
        : !each?.region
          ? [each]
          : reads(each.region)
            ? [invoice(each)]
            : [],
    );
  return {
    invoices: shown(INVOICES),
    invoice: ({ id }) => (id <= INVOICES.length ? (shown([INVOICES[id - 1]])[0] ?? new Error(DENIED)) : null),
    pages: [shown(INVOICES.slice(0, 2)), null, shown([null, ...INVOICES.slice(2)])],
    search: shown([INVOICES[0], VAULT, INVOICES[1], MEMO]),
    documents: shown([INVOICES[0], MEMO, INVOICES[1]]),
    report: ({ region }) => only(reads(region), `report of ${region}`)(),
    motto: "motto!",
    either: only(who === "hal" || who === "cai" || who === "dot", "either!"),
    member: only(who !== null, "member!"),
    users: PEOPLE.map(user),
  };
}

const ALIASES = [
  "id",
  "region",
  "amount",
  "notes",
  "x",
  "_locum_7Invoice_region",
  "_locum_4User_id",
  "_locum_a0",
  "toString",
];
const ARGUMENTS = {
  invoice: ["(id: 1)", '(id: "2")', "(id: 3)", "(id: 9)", "(id: $id)"],
  report: ["", '(region: "eu")', '(region: "eu/x")', "(region: $region)"],
};
const DIRECTIVES = ["", "", "", "", "", "", " @skip(if: $on)", " @include(if: $on)", " @include(if: false)"];
const VARIABLES = { id: "ID = 4", region: "String", on: "Boolean = true" };

function draw(next: (below: number) => number): string {
  const pick = <Item>(items: readonly Item[]) => items[next(items.length)];
  const fragments: { type; text: string }[] = [];
  const objectsOf = (type) => (isAbstractType(type) ? schema.getPossibleTypes(type) : [type]);
  const composites = ["Query", "Document", "Found", "Invoice", "Memo", "Vault", "User"].map((name) =>
    schema.getType(name),
  );

  function selection(type, depth: number): string {
    if (depth < 5 && (isUnionType(type) || next(4) === 0)) {
      const on = pick(composites.filter((each) => objectsOf(each).some((object) => objectsOf(type).includes(object))));
      const known = fragments.findIndex((each) => each.type === on);
      if (next(2) === 0) return `... on ${on}${pick(DIRECTIVES)} ${set(on, depth + 1)}`;
      const index = known >= 0 && next(2) === 0 ? known : fragments.push({ type: on, text: set(on, depth + 1) }) - 1;
      return `...F${index}${pick(DIRECTIVES)}`;
    }
    const own = isUnionType(type) ? [] : Object.values(type.getFields());
    // Those that lead from one subgraph to the other are drawn more often.
    const joining = own.filter(({ name }) => ["users", "owner", "invoices", "summary"].includes(name));
    const fields = [...own, ...joining, ...joining];
    const field = next(10) > 0 && pick(fields.filter((each) => depth < 5 || !isCompositeType(getNamedType(each.type))));
    if (!field) return "__typename";
    const below = isCompositeType(getNamedType(field.type)) ? set(getNamedType(field.type), depth + 1) : "";
    const alias = next(4) === 0 ? `${pick(ALIASES)}: ` : "";
    return `${alias}${field.name}${pick(ARGUMENTS[field.name] ?? [""])}${pick(DIRECTIVES)} ${below}`;
  }
  const set = (type, depth: number) =>
    `{ ${Array.from({ length: 1 + next(3) }, () => selection(type, depth)).join(" ")} }`;

  const text =
    set(schema.getQueryType(), 0) + fragments.map(({ type, text }, i) => ` fragment F${i} on ${type} ${text}`).join("");
  const used = Object.entries(VARIABLES).filter(([name]) => text.includes(`$${name}`));
  return `query${used.length > 0 ? `(${used.map(([name, type]) => `$${name}: ${type}`)})` : ""} ${text}`;
}

function validOperation(seed: number): string {
  let state = seed;
  const next = (below: number) => (state = (state * 48_271) % (2 ** 31 - 1)) % below;
  for (let tries = 0; tries < 100; tries++) {
    const query = draw(next);
    if (query.length < 3_000 && validate(schema, parse(query)).length === 0) return query;
  }
  throw new Error(`No valid operation comes of ${seed}: ${validate(schema, parse(draw(next)))}`);
}

let firm;
beforeAll(async () => (firm = await startFirm()) && undefined);
afterAll(() => firm.close());

const RUNS = 400;

it("gives each caller all that they may see and nothing else, in data and in errors", async () => {
  const operations = fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 }))).map(validOperation);
  const values = fc.record(
    { id: fc.constantFrom("1", "2"), region: fc.constantFrom("eu", "us"), on: fc.boolean() },
    { requiredKeys: [] },
  );
  const seen = { denials: 0, joins: 0 };
  await fc.assert(
    fc.asyncProperty(
      operations,
      values,
      fc.constantFrom(null, "ana", "ben", "cai", "hal", "dot"),
      async (source, variableValues, who) => {
        firm.forget();
        const expected = await graphql({ schema, source, variableValues, rootValue: rootFor(who) });
        const { data, errors } = await firm.ask(who, source, variableValues);
        // As text, so that the order of the keys counts.
        expect(JSON.stringify(data)).toBe(JSON.stringify(expected.data));
        const told = errors.map(
          ({ path, message, extensions }) => `${path} ${extensions.code === DENIED ? DENIED : message}`,
        );
        expect(told.sort()).toEqual((expected.errors ?? []).map(({ path, message }) => `${path} ${message}`).sort());

        const sent = [...firm.billing.fields(), ...firm.staff.fields()];
        const closed = [
          ...(who === "hal" ? [] : ["salary", "iban", "bonus", "code"]),
          ...(who ? [] : ["email", "member", "notes", "amount", "report"]),
        ];
        expect(sent.filter((name) => closed.includes(name))).toEqual([]);
        seen.denials += Number(errors.length > 0);
        seen.joins += Number(sent.includes("_entities"));
      },
    ),
    { seed: 5, numRuns: RUNS, endOnFailure: true },
  );
  expect(Math.min(seen.denials, seen.joins)).toBeGreaterThan(RUNS / 10);
});
