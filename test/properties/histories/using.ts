import { carriedBy } from "../naive/content.js";
import { reachedBy } from "../naive/reach.js";
import { find, linksOf } from "../naive/world.js";
import { DELEGATING } from "./delegating.js";
import { PERMISSIONS, USERS } from "./office.js";
import { aPermission, aUser, type Move } from "./terms.js";

/** Most conditions are true of it. */
const OCCASION = {
  resource: { id: "eu/berlin/17", attrs: { amount: 50, enteredBy: "nobody" } },
  context: { network: "office" },
};

/** Amounts are tenths, of which few add up exactly as doubles. */
const lendBudget: Move = (turn) => {
  const { dice } = turn;
  const step = DELEGATING[dice.chance(0.8) ? "delegate" : "spread"](turn);
  const allowance = dice.one([{ uses: 1 }, { uses: 3 }, { amount: 0.3 }, { amount: 0.6 }, { uses: 2, amount: 0.7 }]);
  return step && { ...step, input: { ...step["input"], allowance } };
};

const startUse: Move = ({ dice, world, past, n }) => {
  const earlier = past.filter((step) => step["name"] === "startUse");
  if (earlier.length > 0 && dice.chance(0.05)) return dice.one(earlier);
  // Another like one that is open is what fills a resource.
  const seated = dice.one(
    world.uses.filter((use) => world.usageRules.some((rule) => rule.permission === use.permission)),
  );
  if (seated && dice.chance(0.4)) {
    const { user, permission } = seated;
    return { name: "startUse", input: { id: `u${n}`, user, permission, ...OCCASION, amount: 0.1, open: true } };
  }
  const limited = world.grants.filter((grant) => linksOf(world, grant).some(({ allowance }) => allowance));
  const grant = dice.mostly(limited, world.grants, 0.7);
  if (!grant) return undefined;
  const carried = [...carriedBy(world, grant).permissions];
  const governed = [
    ...world.usageRules.map(({ permission }) => permission),
    ...world.constraints.flatMap((each) => (each.kind === "SEPARATE_ON_RESOURCE" ? each.permissions : [])),
  ];
  const likely = dice.mostly(
    carried.filter((id) => governed.includes(id)),
    carried,
    0.7,
  );
  const input = {
    id: `u${n}`,
    user: dice.mostly(reachedBy(world, grant), USERS),
    permission: dice.mostly(likely ? [likely] : [], PERMISSIONS),
    ...OCCASION,
    amount: dice.maybe(0.95, dice.one([0, 0.1, 0.1, 0.2, 0.3])),
    open: dice.chance(0.6),
  };
  return { name: "startUse", input };
};

const goOn: Move = ({ dice, world }) => {
  const use = dice.one(world.uses);
  if (!use) return undefined;
  if (dice.chance(0.35)) return { name: "endUse", input: { id: use.id } };
  return { name: "continueUse", input: { id: use.id, context: dice.maybe(0.4, { network: "home" }) } };
};

const fulfil: Move = (turn) => {
  const { dice, world, n } = turn;
  const obligation = dice.one(world.usageRules.flatMap(({ obligations }) => obligations));
  if (!obligation) return undefined;
  const about = obligation.per === "USE" ? { use: `u${n + 1}` } : { user: aUser(turn) };
  return { name: "fulfil", input: { obligation: obligation.id, ...about } };
};

const putUsageRule: Move = (turn) => {
  const { dice, world } = turn;
  const id = dice.one(["metered", "watched"]);
  const rule = {
    permission: dice.mostly(["read"], [aPermission(turn)], 0.7),
    before: dice.maybe(0.2, "subject.attrs.grade >= 3"),
    during: dice.maybe(0.5, dice.one(["subject.attrs.grade >= 3", "context.network == 'office'"])),
    obligations: dice.maybe(0.4, dice.one([{ terms: {} }, { agree: { per: "USE" } }, { awake: { every: "PT12H" } }])),
    onEnd: dice.maybe(0.5, { "resource.last": "use.id", "subject.seconds": "use.seconds" }),
    maxOpen: dice.maybe(0.7, 1),
    whenFull: dice.maybe(0.4, "EVICT_IDLEST"),
  };
  const entry = find(world.usageRules, id) && dice.chance(0.3) ? null : rule;
  return { name: "applyPolicy", input: { document: { usageRules: { [id]: entry } } } };
};

const separateUses: Move = ({ dice }) => {
  const permissions = ["read", ...dice.several(["edit", "approve", "file"], 2)];
  const input = { id: "one-resource", kind: "SEPARATE_ON_RESOURCE", permissions, concurrent: dice.chance(0.3) };
  return { name: "putConstraint", input };
};

export const USING = { lendBudget, startUse, goOn, fulfil, putUsageRule, separateUses };
