import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { OPERATOR } from "../../../src/engine/index.js";
import { buildLocumSchema, buildSubgraphSchema } from "../../../src/graphql/index.js";
import { serveOffice } from "../../support/http.js";
import { keyOf, objectTypesOf, operationsOf, unmask } from "./operations.js";
import { openVault } from "./vault.js";

// The operations come from the schema. A new field fails here only if it leaks, if vault.ts has nothing that it could
// answer with, or if it needs an input that SAMPLES cannot make.

const GRANTS = ["root", "loan", "ended", "spliced", "ticket", "offer", "waiting", "sibling", "request"].map(
  (id) => `canary-${id}`,
);
const RECORDS = ["block", "session", "rule", "constraint", "admin-rule", "usage-rule", "use", "cut"].map(
  (id) => `canary-${id}`,
);
/** What eve may write to. */
const HERS = ["inside-loan", "inside-session"];

/** By how a root field's name ends. */
const IDS = {
  user: ["wes", "eve"],
  group: ["staff"],
  role: ["spare", "unused"],
  "(ability|permission)": ["spare"],
  rule: ["canary-rule", "canary-admin-rule", "canary-usage-rule"],
  constraint: ["canary-constraint"],
  block: ["canary-block", "inside-above"],
  session: ["canary-session", "inside-session"],
  tenant: ["vault"],
  use: ["canary-use", "canary-cut"],
};

/** By the name of an argument or field; or, by the name of an input type, what it needs to make sense. */
const SAMPLES = {
  ...{ id: "fresh", user: "wes", group: "tills", role: "spare", permission: "read", session: "canary-session" },
  ...{ senior: "spare", junior: "clerk", score: 1, document: { roles: { fresh: {} } } },
  ...{ purpose: "delivery", gamma: 1 },
  FulfilInput: { obligation: "canary-duty", user: "vic" },
  StartUseInput: { user: "vic", permission: "pay" },
  HolderInput: { user: "wes" },
  ValidityInput: { for: "PT1H" },
  CheckInput: { user: "xia" },
  DelegateInput: { to: [{ user: "xia" }], roles: ["cashier"] },
  AmendInput: { to: [{ user: "yan" }] },
  UnassignInput: { from: { user: "vic" }, role: "cashier" },
  GrantPermissionInput: { permission: "sign" },
  RevokePermissionInput: { permission: "spare" },
  ActivationInput: { grant: "canary-spliced" },
  AddRoleInput: { seniors: ["spare"] },
  PutDelegationRuleInput: { from: "spare" },
  PutConstraintInput: { kind: "MAX_HOLDERS", role: "spare", max: 1 },
  PutAdminRuleInput: { by: "boss", over: { roles: ["spare"] } },
};

/** Its ids are the vault's, so that a lookup which forgot its tenant would find something. */
const ELSEWHERE = {
  roles: { boss: { permissions: ["locum:admin"] } },
  users: { boss: { roles: ["boss"] }, wes: {} },
  groups: { staff: {} },
};

const keyIn = async (tenant, user) => ({
  authorization: `Bearer ${(await tenant.createKey(OPERATOR, { user })).key.secret}`,
});

vi.setConfig({ testTimeout: 180_000 });

let office, vault, foreignLog, operations, undo;
const headers = {};

function aims(root: string, name: string, type: string) {
  if (name === "search") return ["canary"];
  if (type !== "ID") return [];
  if (name === "permission") return ["approve"];
  if (["user", "users", "onBehalfOf"].includes(name)) return ["wes", "vic", "eve"];
  if (["grant", "grants", "source", "via"].includes(name)) return ["canary-loan", "canary-ended", "inside-loan"];
  if (/^(role|permission|abilit|group|junior|senior|implies|except|immobile|approver|requires|from|by)/.test(name))
    return [];
  // What is not known to take one kind of id is tried with every kind.
  const fitting = Object.entries(IDS).find(([kind]) => new RegExp(`${kind}$`, "i").test(root));
  return fitting?.[1] ?? [...GRANTS, ...RECORDS, ...HERS, vault.key];
}

beforeAll(async () => {
  office = await serveOffice({ queryCost: Infinity, queryDepth: 50, writesPerSecond: Infinity });
  vault = await openVault(office.engine);
  const { revision: after } = await office.engine.createTenant("elsewhere");
  const elsewhere = await office.engine.tenant("elsewhere");
  await elsewhere.write(OPERATOR, { name: "applyPolicy", input: { document: ELSEWHERE } });
  headers.foreigner = await keyIn(elsewhere, "boss");
  foreignLog = { after, last: elsewhere.snapshot().revision };
  for (const user of ["eve", "boss", "vic", "wes", "xia", "yan"]) headers[user] = await keyIn(vault.tenant, user);
  headers.operator = { ...office.operator, "x-locum-tenant": "vault" };

  const [api, subgraph] = [buildLocumSchema(), buildSubgraphSchema()];
  const ids = [...GRANTS, ...HERS, "wes", "eve", "staff", "spare"];
  const entities = [...subgraph.getPossibleTypes(subgraph.getType("_Entity")), subgraph.getType("LocumGrant")];
  const representations = entities.flatMap(({ name }) =>
    // The shared entity repeats any id that it is asked for.
    (name === "User" ? ["wes", "eve"] : ids).map((id) => ({ __typename: name, id })),
  );
  const samples = { ...SAMPLES, representations, at: new Date().toISOString() };
  operations = [
    ...operationsOf(api, samples, aims).map((each) => ({ ...each, route: "/graphql" })),
    // Its other root fields run the same resolvers as those of /graphql.
    ...operationsOf(subgraph, samples, aims)
      .filter(({ name }) => name.startsWith("_"))
      .map((each) => ({ ...each, route: "/subgraph" })),
  ];
  undo = [api, subgraph].map(unmask);
});

afterAll(async () => {
  for (const each of undo ?? []) each();
  await office?.close();
});

const results = ({ data }) => Object.values(data ?? {});
const wentThrough = (answer) => results(answer).some((outcome) => outcome && outcome.Outcome_ok !== false);

/** Asking for all that lies below is slow, so most tries take a glance first, to see if there is anything. */
async function ask(signIn, { kind, route, glance, whole }, variables, aim) {
  const send = (query) => office.post(signIn, JSON.stringify({ query, variables }), route);
  const answer = await send(glance);
  // Nearly every try finds something for an administrator, so only the plain ones and those by id go on.
  const isWorthIt = signIn === headers.eve || aim === undefined || aim === variables.id;
  return (kind === "query" || variables.dryRun) && isWorthIt && wentThrough(answer) ? send(whole) : answer;
}

/** The log by each filter, until the unfiltered stream has come to its end. */
async function follow(signIn, { whole, glance, tries }) {
  const { after, last } = signIn === headers.foreigner ? foreignLog : vault.log;
  const ending = new AbortController();
  const answers = [];
  async function read({ aim, variables }) {
    const response = await fetch(`${office.server.url}/graphql`, {
      method: "POST",
      headers: { ...signIn, "content-type": "application/json", accept: "text/event-stream" },
      body: JSON.stringify({ query: aim === undefined ? whole : glance, variables: { ...variables, after } }),
      signal: ending.signal,
    });
    if (!response.ok)
      return void answers.push({ aim, answer: { status: response.status, ...(await response.json()) } });
    let rest = "";
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      const lines = (rest + text).split("\n");
      rest = lines.pop();
      for (const line of lines) if (line.startsWith("data: ")) answers.push({ aim, answer: JSON.parse(line.slice(6)) });
      if (lines.some((line) => line.includes(last))) return;
    }
  }
  const [unfiltered, ...filtered] = tries;
  const others = filtered.map((each) => read(each).catch(() => undefined));
  await read(unfiltered);
  ending.abort();
  await Promise.all(others);
  return answers;
}

/** Every answer to some operations. `isReal(operation, aim)` picks the writes that are made, and not dry runs. */
async function walk(signIn, chosen, isReal = () => false) {
  const answers = [];
  for (const operation of chosen) {
    const { name, kind, hasDryRun, tries } = operation;
    if (kind === "subscription") answers.push(...(await follow(signIn, operation)).map((each) => ({ name, ...each })));
    else {
      const one = async ({ aim, variables }) => {
        const dryRun = hasDryRun ? !isReal(operation, aim) : undefined;
        return { name, kind, aim, dryRun, answer: await ask(signIn, operation, { ...variables, dryRun }, aim) };
      };
      answers.push(...(await Promise.all(tries.map(one))));
    }
  }
  return answers;
}

function* objectsIn(value) {
  if (typeof value !== "object" || value === null) return;
  if (value.__typename) yield value;
  for (const inner of Object.values(value)) yield* objectsIn(inner);
}

/** Of a user but eve, and of a group, all that anyone may read. A field that is new is withheld until it is listed. */
const OPEN = /^(__typename|[A-Za-z]+_(id|name|removed|locum))$/;

/** What some answers hold that is withheld. A message may repeat an id that the request itself named. */
function leaksIn(answers, canary: RegExp, isEve = false) {
  const withheld = new RegExp(`(${[canary.source, ...vault.unnamed].join("|")}).{0,60}`, "g");
  const leaks = answers.flatMap(({ name, kind, aim, answer }) => {
    const named = [aim, SAMPLES.session, "canary-spliced", name === "fulfil" ? SAMPLES.FulfilInput.obligation : ""];
    const sent = (text) => named.reduce((rest, id) => rest.replaceAll(id, ""), text);
    // In a tenant of their own, a write makes things under the ids that they sent.
    const mayRepeat = (key) => /(^|_)message$/.test(key) || (kind === "mutation" && !isEve);
    const text = JSON.stringify(answer, (key, value) =>
      typeof value === "string" && mayRepeat(key) ? sent(value) : value,
    );
    const people = [...objectsIn(isEve && answer.data)].filter(
      (each) => /^(Locum)?(User|Group)$/.test(each.__typename) && each[`${each.__typename}_id`] !== "eve",
    );
    const fields = people.flatMap((each) => Object.keys(each).filter((key) => each[key] !== null && !OPEN.test(key)));
    return [...(text.match(withheld) ?? []), ...fields].map((leak) => `${name}: ${leak}`);
  });
  return [...new Set(leaks)];
}

/** Ids of people and roles are open, but not who holds, lent or approves a withheld grant, or what has become of it. */
function toldOf(refused) {
  const messages = refused
    .filter(({ aim }) => [...GRANTS, "canary-block"].includes(aim))
    .flatMap(({ name, aim, answer }) =>
      [...objectsIn(answer.data)].flatMap(({ Refusal_message: text }) =>
        text?.includes(aim) ? `${name}: ${text}` : [],
      ),
    );
  return messages.filter((text) =>
    /"(vic|wes|xia|yan|ana|boss)"|ended|is waiting|active already/.test(text.replace("canary-ended", "")),
  );
}

const ofKind = (...kinds) => operations.filter(({ kind }) => kinds.includes(kind));
const faultsIn = (answers, expected) =>
  answers.flatMap(({ name, answer }) =>
    (answer.errors ?? [])
      .filter(({ extensions }) => !expected.includes(extensions.code))
      .map(({ message }) => `${name}: ${message}`),
  );

it.each([
  ["nobody", () => ({}), 401],
  ["a made-up key", () => ({ authorization: `${headers.boss.authorization.slice(0, -8)}00000000` }), 401],
  [
    "another tenant's administrator who names this one",
    () => ({ ...headers.foreigner, "x-locum-tenant": "vault" }),
    403,
  ],
  ["an ordinary user who names an administrator", () => ({ ...headers.eve, "x-locum-user": "boss" }), 403],
])("turns %s away from every root field", async (_, signIn, status) => {
  const { revision } = vault.tenant.snapshot();
  const once = operations.map((each) => ({ ...each, tries: each.tries.slice(0, 1) }));
  const answers = await walk(signIn(), once, () => true);
  expect(answers.map(({ name, answer }) => [name, answer.status, answer.data])).toEqual(
    operations.map(({ name }) => [name, status, undefined]),
  );
  expect([leaksIn(answers, /canary|inside-/), vault.tenant.snapshot().revision]).toEqual([[], revision]);
});

it("gives an ordinary user nothing that is withheld, and makes no write of hers to what is not hers", async () => {
  const { revision } = vault.tenant.snapshot();
  const mayWrite = ({ name }, aim) => HERS.includes(aim) || name === "openSession";
  // The writes come first, so that the log which she then reads has her refused ones.
  const writes = await walk(headers.eve, ofKind("mutation"), (operation, aim) => !mayWrite(operation, aim));
  const answers = [...writes, ...(await walk(headers.eve, ofKind("query", "subscription")))];
  expect(leaksIn(answers, /canary/, true)).toEqual([]);
  expect(
    writes.filter(({ dryRun, answer }) => !dryRun && wentThrough(answer)).map(({ name, aim }) => [name, aim]),
  ).toEqual([]);
  expect(vault.tenant.snapshot().revision).toBe(revision);
  expect(toldOf(writes.filter(({ dryRun }) => !dryRun))).toEqual([]);
  expect(faultsIn(answers, ["FORBIDDEN", "INVALID", "NOT_FOUND"])).toEqual([]);
  expect(JSON.stringify(answers)).toMatch(/inside-loan-reason/);
});

it("gives another tenant's administrator nothing of this one", async () => {
  const { revision } = vault.tenant.snapshot();
  const answers = await walk(headers.foreigner, operations);
  expect(leaksIn(answers, /canary|inside-/)).toEqual([]);
  expect(faultsIn(answers, ["INVALID", "NOT_FOUND"])).toEqual([]);
  expect(vault.tenant.snapshot().revision).toBe(revision);
});

/** Tries a write as one entitled caller after another, until it goes through. */
async function makeByAnyone(operation, answers) {
  for (const user of ["operator", "vic", "wes", "yan", "xia", "boss"]) {
    for (const each of operation.tries) {
      answers.push(...(await walk(headers[user], [{ ...operation, tries: [each] }])));
      if (wentThrough(answers.at(-1).answer)) return true;
    }
  }
  return false;
}

it("reaches every field, finds the canaries and makes every write, for those who are entitled", async () => {
  const answers = await walk(headers.boss, ofKind("query", "subscription"));
  expect(faultsIn(answers, ["INVALID", "NOT_FOUND"])).toEqual([]);
  const reads = JSON.stringify(answers);
  expect(
    [...GRANTS, ...RECORDS, "canary-description", "canary-of-ana", "canary-laptop"].filter(
      (each) => !reads.includes(each),
    ),
  ).toEqual([]);
  expect(
    leaksIn(
      answers.filter(({ name }) => name === "user"),
      /canary/,
      true,
    ),
  ).toEqual(expect.arrayContaining([expect.stringMatching(/canary-of-/), expect.stringMatching(/: User_disabled/)]));
  answers.push(
    ...(await walk(
      headers.eve,
      ofKind("query").map((each) => ({ ...each, tries: each.tries.slice(0, 1) })),
    )),
  );

  const unmade = [];
  for (const operation of ofKind("mutation")) {
    if (!(await makeByAnyone(operation, answers))) unmade.push(operation.name);
  }
  expect(unmade, "no input of the walk's makes these writes: add to SAMPLES").toEqual([]);

  const reached = new Set(
    answers.flatMap(({ answer }) => [answer.data ?? {}, ...objectsIn(answer.data)].flatMap(Object.keys)),
  );
  const subgraphs = objectTypesOf(buildSubgraphSchema()).filter(({ name }) => !/^(Locum|Query|Mutation)/.test(name));
  const fields = [...objectTypesOf(buildLocumSchema()), ...subgraphs].flatMap((type) =>
    Object.values(type.getFields()).map((field) => keyOf(type, field)),
  );
  expect(
    [...fields, "Query__entities"].filter((key) => !reached.has(key)),
    "vault.ts has nothing for these",
  ).toEqual([]);
});
