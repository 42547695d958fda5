import { afterEach, describe, expect, test, vi } from "vitest";
import { expressionFault, isTrue } from "../../../src/model/expression/expression.js";

const person = (id, attrs = {}) => ({ id, attrs });
const variables = {
  subject: person("ben", { grade: 5, dept: "sales", tags: ["a", "b"], none: null }),
  principal: person("ana", { limit: 500 }),
  delegator: person("ana", { absent: true }),
  actors: ["ben", "ana"],
  permission: "invoice:approve",
  resource: { id: "eu/berlin", attrs: { owner: "ana", amount: 120.5, enteredBy: "cai" } },
  context: JSON.parse('{"constructor": 1, "__proto__": {"constructor": "x"}, "rows": [{"constructor": 2}]}'),
  now: Date.parse("2026-03-08T01:30:00Z"),
};

function decide(text, changes = {}) {
  expect(expressionFault(text, "decision")).toBeUndefined();
  return isTrue(text, "decision", { ...variables, ...changes });
}

test.each([
  "resource.attrs.owner == principal.id",
  "resource.attrs.amount <= principal.attrs.limit",
  "delegator.attrs.absent",
  "!(resource.attrs.enteredBy in actors)",
  "permission != 'invoice:approve' || resource.attrs.amount <= 10000",
  "subject.attrs.grade + 1 == 6 && 2 * subject.attrs.grade - 1 == 9 && subject.attrs.grade / 2 == 2.5",
  "subject.attrs.grade % 2 == 1 && subject.attrs.grade in [4, 5] && -subject.attrs.grade < 0 && 7 / 2 == 3",
  "(1 + 2) * 3 == 9 && 1 - (2 - 3) == 2 && 2.0 == 2 && 1u == 1u // a comment",
  "subject.attrs.none == null && has(subject.attrs.none) && !has(subject.attrs.other) && has(resource.id)",
  "subject.attrs.missing || true",
  "subject.attrs['dept'] == 'sales' && subject.attrs['de' + 'pt'] == 'sales' && subject.attrs.tags[1] == 'b'",
  "'ana' in [subject.id, resource.attrs.owner] && 'dept' in subject.attrs && size(subject.attrs) == 4",
  "subject.attrs.tags.all(t, t.size() == 1) && actors.exists(a, a == 'ana') && actors.exists_one(a, a == 'ben')",
  "actors.map(a, a + '!').filter(a, a.startsWith('b')) == ['ben!'] && [1, 2].map(n, n > 1, n * 2) == [4]",
  "actors.all(subject, subject.size() == 3) && cel.bind(now, 2, now + now == 4) && cel.bind(p, principal, p.id == 'ana')",
  "resource.id.split('/').join('-') == 'eu-berlin' && resource.id.contains('ber') && resource.id.indexOf('e', 1) == 4",
  String.raw`resource.id.matches(r'(?i)^EU/\w+$') && matches(resource.id, "berl") && 'an'.matches('^' + 'a')`,
  String.raw`'it\'s' == """it's""" && b'a'.size() == 1 && type(subject.id) == string`,
  "{'a': 1, 'constructor': 2}['constructor'] == 2 && {1: 'x'}[1] == 'x' && size({}) == 0 && size([]) == 0",
  "context['constructor'] == 1 && context['__proto__'].constructor == 'x' && size(context) == 3",
  "context.rows.all(r, has(r.constructor) && r.constructor == 2) && context.rows == context.rows",
  "!has(subject.attrs.constructor) && !has(subject.attrs.toString) && !('__proto__' in subject.attrs)",
  "now < timestamp('2026-03-08T03:00:00+01:00') && now - duration('1h30m') == timestamp('2026-03-08T00:00:00Z')",
  "duration('90m').getHours() == 1 && timestamp(0) < now && (subject.attrs.grade > 1 ? true : false)",
  Array.from({ length: 150 }, (_, i) => `subject.id == 'u${i}'`).join(" || ") + " || true",
])("%s is true", (text) => {
  expect(decide(text)).toBe(true);
});

test.each([
  "subject.attrs.missing",
  "!subject.attrs.missing",
  "subject.attrs.missing != 1",
  "subject.attrs.dept",
  "subject.attrs.grade",
  "subject.attrs.dept > 3",
  "subject.attrs.dept.length == 5",
  "subject.attrs.tags.length == 2",
  "!resource.id.matches(subject.attrs.dept + '(')",
  "now.getHours(subject.attrs.dept) >= 0",
  "timestamp('2026-01-01T00:00:00' + '.0') < now",
])("%s is false", (text) => {
  expect(decide(text)).toBe(false);
});

test("a resource without an id has no such field", () => {
  const resource = { id: null, attrs: {} };
  expect(decide("resource.id != 'x'", { resource })).toBe(false);
  expect(decide("cel.bind(r, resource, r.id != 'x')", { resource })).toBe(false);
  expect(decide("!has(resource.id)", { resource })).toBe(true);
});

test("trust is worked out only for an expression that reads it", () => {
  const read = vi.fn(() => ({ value: null, trend: 1, level: "LOW" }));
  const to = Object.defineProperty(person("ben", { grade: 5 }), "trust", { get: read });
  const people = { to, delegator: person("ana"), principal: person("ana") };
  expect(isTrue("to.attrs.grade >= 5 || to.trust.value > 0.5", "requirement", people)).toBe(true);
  expect(read).not.toHaveBeenCalled();
  expect(isTrue("to.trust.trend == 1 && to.trust.value == null", "requirement", people)).toBe(true);
  expect(isTrue("to.trust.value < 0.5", "requirement", people)).toBe(false);
  expect(isTrue("to.id != caller.id && to.trust.level == 'LOW'", "administration", { to, caller: person("ana") })).toBe(
    true,
  );
});

describe.each(["UTC", "America/New_York", "Pacific/Chatham"])("in a process whose zone is %s", (zone) => {
  afterEach(() => vi.unstubAllEnvs());
  test("the calendar is that of the zone named", () => {
    vi.stubEnv("TZ", zone);
    expect(decide("now.getHours('Europe/Berlin') == 2 && now.getHours() == 1 && now.getHours('-02:00') == 23")).toBe(
      true,
    );
    expect(
      decide("now.getDayOfWeek('America/Chicago') == 6 && now.getDate('UTC') == 8 && now.getMonth('UTC') == 2"),
    ).toBe(true);
    expect(decide("now.getDayOfYear() == 66 && timestamp('2026-07-01T00:00:00Z').getDayOfYear() == 181")).toBe(true);
  });
});

const doubling = (seed, double, times) =>
  `cel.bind(a, ${seed}, ${`cel.bind(a, ${double}, `.repeat(times)}a == a${")".repeat(times + 1)}`;

test.each([
  ["", "empty"],
  ["subject.id ==", "character 14"],
  ["to.id == 'x'", "here there are subject"],
  ["subject.grade > 1", "subject.attrs.grade"],
  ["has(resource.owner)", "no field owner"],
  ["subject.id", "type string"],
  ["subject.id == 5", "no such overload"],
  ["subject.id.shout()", "shout"],
  ["_read(0)", "_read"],
  ["subject.id.matches('(')", "pattern"],
  ["subject.id.matches('(?=a)')", "pattern"],
  [`subject.id.matches('(${"a".repeat(400)}){1000}')`, "too large"],
  ["now.getHours('Europe/Berln') > 1", "no time zone"],
  ["now < timestamp('2030-01-01')", "offset"],
  ["now - duration('P1D') < now", "no CEL duration"],
  ["(".repeat(2000) + "true" + ")".repeat(2000), "too large"],
  ["!".repeat(1500) + "true", "nested"],
  [doubling("[1]", "a + a", 30), "too costly"],
  [doubling("'x'", "a + a", 30), "too costly"],
  [doubling("[1]", "[a, a]", 28), "too costly"],
  [doubling("1", "{a: a}", 28), "literals"],
  ["[0,1,2,3,4,5,6,7,8,9].all(x, ".repeat(9) + "true" + ")".repeat(9), "too costly"],
])("fault %# is found when it is saved", (text, words) => {
  expect(expressionFault(text, "decision")).toContain(words);
  expect(isTrue(text, "decision", variables)).toBe(false);
});

describe("on large data", () => {
  const context = { list: Array(10_000).fill("a"), text: "a".repeat(20_000), digits: "1".repeat(20_000) };

  test.each([
    "context.list.all(x, x == 'a')",
    "!('b' in context.list)",
    "!(context.text + '!').matches('^(a+)+$')",
    "!context.text.contains('needle')",
    "duration(context.digits) > duration('1s') || true",
  ])("%s is within the budget", (text) => {
    expect(decide(text, { context })).toBe(true);
  });

  test.each([
    "context.list.all(x, context.list.all(y, context.list.all(z, true)))",
    "context.list.exists(x, context.list.exists(y, y.missing))",
    "context.list.map(x, context.text + x).size() > 0",
    "context.list.join(context.text) != ''",
    "context.text.lastIndexOf(context.text.substring(10000) + 'b') < 0",
    "context.list.all(x, now.getHours('Europe/Berlin') >= 0)",
    "context.list.all(x, x.matches(x + '{1000}') || true)",
    doubling("context.text", "a + a", 20),
  ])("blown budget %# is false, and nothing absorbs it", (text) => {
    for (const form of [text, `(${text}) || true`, `!(${text})`, `!((${text}) && false)`]) {
      expect(decide(form, { context })).toBe(false);
    }
  });
});
