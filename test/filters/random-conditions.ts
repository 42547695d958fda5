import type { Dice } from "../properties/histories/dice.js";

// Conditions and data that are drawn to collide: few names, and values of every type in every place.

export const TEXTS = [
  "ana",
  "Ana",
  "ben",
  "",
  "a%",
  "a_a",
  "an\\",
  "é",
  "e\u0301",
  "\uff21",
  "😀",
  "it's",
  '"; --',
  "5",
];
const NUMBERS = [0, 1, 2, 5, -1, 2.5, 0.1, 100, 1e21];
const TIMES = [
  "2030-01-07T09:00:00.000Z",
  "2029-12-31T23:59:59.999Z",
  "2031-03-01T00:00:00.000Z",
  "2030-01-07T10:00:00+01:00",
  "2030-01-07t08:59:60.9999z",
  "2030-02-30T00:00:00Z",
  "2030-01-07T09:00:00",
];
export const KEYS = ["a", "b", "n", "flag", "tags", "due", "doc"];

export function aValue(dice: Dice, depth = 2) {
  const roll = dice.roll();
  if (roll < 0.3) return dice.one(TEXTS);
  if (roll < 0.55) return dice.one(NUMBERS);
  if (roll < 0.7 || depth === 0) return dice.one([true, false, null, dice.one(TIMES), dice.one(KEYS)]);
  const some = dice.several(KEYS, dice.one([0, 1, 2, 3]));
  return roll < 0.87
    ? some.map(() => aValue(dice, depth - 1))
    : Object.fromEntries(some.map((key) => [key, aValue(dice, depth - 1)]));
}

const USUAL = {
  a: (dice) => dice.one(TEXTS),
  b: (dice) => dice.one(TEXTS),
  n: (dice) => dice.one(NUMBERS),
  flag: (dice) => dice.chance(0.5),
  tags: (dice) => dice.several(TEXTS, dice.one([0, 1, 3, 6])),
  due: (dice) => dice.one(TIMES.slice(0, 3)),
  doc: (dice) => (dice.chance(0.6) ? { a: aValue(dice), n: dice.one(NUMBERS) } : aValue(dice)),
};

/** With `odd` at 0, each is missing or of its usual type, so that typed columns can hold them. */
export function someAttrs(dice: Dice, odd: number, present = 0.85) {
  const valueOf = (key) => (!dice.chance(odd) ? USUAL[key](dice) : key === "due" ? dice.one(TIMES) : aValue(dice));
  return Object.fromEntries(KEYS.filter(() => dice.chance(present)).map((key) => [key, valueOf(key)]));
}

const OWNERS = ["subject", "principal", "delegator"].map((person) => `${person}.attrs`).concat("context");

export function aCondition(dice: Dice, depth = 3, local?: string): string {
  const pick = (...choices: (() => string)[]) => dice.one(choices)();
  const read = (...keys: string[]) => {
    if (local && dice.chance(0.4)) return local;
    const owner = dice.chance(0.6) ? "resource.attrs" : dice.one(OWNERS);
    return `${owner}.${dice.one(dice.chance(0.85) ? keys : KEYS)}`;
  };
  const inner = (name = local) => aCondition(dice, depth - 1, name);
  const either = (plain: () => string, ...rare: (() => string)[]) => (dice.chance(0.7) ? plain() : pick(...rare));
  const text = () =>
    either(
      () => read("a", "b", "doc.a"),
      () => JSON.stringify(dice.one(TEXTS)),
      () => JSON.stringify(dice.one(TEXTS)),
      () => dice.one(["subject.id", "principal.id", "delegator.id", "permission", "resource.id"]),
      () => `(${read("a")} + ${read("b")})`,
      () => `${read("tags")}[${dice.one(["0", "1", read("n")])}]`,
      () => `${read("doc")}[${read("a", "b")}]`,
      () => `(${read("flag")} ? ${read("a")} : ${read("b", "n")})`,
    );
  const number = () =>
    either(
      () => (dice.chance(0.7) ? read("n", "doc.n") : dice.one(["0", "1", "2", "-1", "2.5", "100"])),
      () => `(${number()} ${dice.one(["+", "-", "*"])} ${number()})`,
      () => `(${read("n")} / 2)`,
      () => `(-${read("n")})`,
      () => `size(${read("tags", "a", "doc")})`,
    );
  const list = () =>
    either(
      () => read("tags", "doc"),
      () => "actors",
      () => `[${read("a")}, ${read("b", "n")}]`,
      () => "['ana', 5, null, true]",
      () => `(${read("tags")} + ${read("tags")})`,
    );
  const time = () =>
    either(
      () => `timestamp(${read("due")})`,
      () => "now",
      () => `(timestamp(${read("due")}) - duration('24h'))`,
    );
  const compare = () => dice.one(["==", "!=", "<", "<=", ">", ">="]);
  if (depth === 0 || dice.chance(0.25)) {
    return pick(
      () => `${text()} ${dice.one(["==", "!="])} ${text()}`,
      () => `${text()} ${compare()} ${text()}`,
      () => `${number()} ${compare()} ${number()}`,
      () => `resource.attrs.n ${compare()} ${dice.one(["0", "1", "2.5", "5"])}`,
      () => `${time()} ${compare()} ${time()}`,
      () => `${read(...KEYS)} ${compare()} ${read(...KEYS)}`,
      () => `${read(...KEYS)} ${dice.one(["==", "!="])} ${dice.one(["null", "true", "[]"])}`,
      () => `${text()} in ${list()}`,
      () => `${text()}.${dice.one(["startsWith", "endsWith", "contains"])}(${text()})`,
      () => `has(${dice.one(["resource.id", `resource.attrs.${dice.one([...KEYS, "doc.a"])}`, "context.a"])})`,
      () => read("flag"),
      () => dice.one(["resource.id == 'eu/berlin'", "resource.id.startsWith('eu/')", "'n' in resource.attrs"]),
      () =>
        dice.one([
          "resource.attrs[context.key] == 'ana'",
          "resource.attrs[resource.attrs.b] == 5",
          "size(resource.attrs) > 5",
          "resource.attrs.exists(k, k == 'due')",
          "resource.attrs.a.matches('^[ab]')",
          "type(resource.attrs.n) == type(subject.attrs.n)",
          "resource.attrs.tags.filter(t, t in actors).size() > 0",
          "[principal, delegator].exists(p, p.id == resource.attrs.a)",
        ]),
    );
  }
  const name = dice.one(["x", "y", "subject"]);
  return pick(
    () => `(${inner()}) && (${inner()})`,
    () => `(${inner()}) || (${inner()})`,
    () => `(${inner()}) || (${inner()})`,
    () => `!(${inner()})`,
    () => `!(${inner()})`,
    () => `(${inner()}) ? (${inner()}) : (${inner()})`,
    () => `(${inner()}) == (${inner()})`,
    () => `${list()}.${dice.one(["exists", "all", "exists_one"])}(${name}, ${inner(name)})`,
    () => `cel.bind(${name}, ${read(...KEYS)}, ${inner(name)})`,
  );
}
