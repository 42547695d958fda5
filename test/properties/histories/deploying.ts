import { carriedBy } from "../naive/content.js";
import { grantsReaching } from "../naive/reach.js";
import { union } from "../naive/sets.js";
import { assignments, find, idsOf } from "../naive/world.js";
import { aConstraint, aRule, SECTIONS } from "./entries.js";
import { OFFICE, USERS } from "./office.js";
import { anApprover, aUser, iso, type Move, type Turn } from "./terms.js";

const CATALOGUE = ["permissions", "abilities", "roles", "users", "groups"];

/** The office, with rules that allow much. */
export const founding: Move = (turn) => {
  const { dice } = turn;
  const world = { ...turn.world };
  for (const section of CATALOGUE) world[section] = Object.keys(OFFICE[section]).map((id) => ({ id }));
  const planned = { ...turn, world };
  const delegationRules = {
    r1: aRule(planned, "director", 0.3),
    r2: aRule(planned, "manager", 0.3),
    r3: aRule(planned, dice.one(["manager", "cashier", "clerk"])),
    r4: aRule(planned, dice.one(["auditor", "officer"]), 0.5),
  };
  const post1 = { ...SECTIONS.assignments.entry(planned, "post1"), role: dice.one(["manager", "director", "clerk"]) };
  const adminRules = dice.maybe(0.5, { m1: SECTIONS.adminRules.entry(planned, "m1") });
  const trust = dice.maybe(0.4, { alpha: dice.maybe(0.5, 0.25), window: dice.one(["PT12H", "P2D", "P7D"]) });
  const settings = { trust, learnTemplates: dice.maybe(0.3, true) };
  return {
    name: "applyPolicy",
    input: { document: { ...OFFICE, ...settings, assignments: { post1 }, delegationRules, adminRules } },
  };
};

function put(turn: Turn, section: string) {
  const { noun, ids, entry } = SECTIONS[section];
  const id = turn.dice.mostly(
    ids.filter((each) => !find(turn.world[section], each)),
    ids,
    0.5,
  );
  return { name: `put${noun}`, input: { id, ...entry(turn, id) } };
}

const putThing: Move = (turn) => ({
  as: turn.dice.maybe(0.05, aUser(turn)),
  ...put(turn, turn.dice.one(["permissions", ...CATALOGUE])),
});
const putRule: Move = (turn) => put(turn, "delegationRules");
const putAdminRule: Move = (turn) => put(turn, "adminRules");
const putConstraint: Move = (turn) => put(turn, "constraints");

/** Of two roles that someone has, if anyone has two. */
const separateActiveRoles: Move = (turn) => {
  const { dice, world } = turn;
  const user = dice.mostly(
    world.sessions.map((session) => session.user),
    USERS,
  );
  const roles = dice.several(union(grantsReaching(world, user).map((grant) => carriedBy(world, grant).roles)), 2);
  const input = {
    id: "c4",
    ...aConstraint(turn, "SEPARATE_ACTIVE_ROLES"),
    ...(roles.length === 2 && { roles, max: 1 }),
  };
  return { name: "putConstraint", input };
};

const askConsent: Move = (turn) => {
  const { dice } = turn;
  const consent = {
    approver: dice.maybe(0.7, anApprover(turn)),
    ...dice.maybe(0.5, { acceptance: true, recipients: ["USER"] }),
  };
  const input = { id: "r5", ...aRule(turn, dice.one(["manager", "director", "cashier"]), 0.2), ...consent };
  return { name: "putDelegationRule", input };
};

const askTrust: Move = ({ dice }) => {
  const id = dice.one(["approve", "file", "pay"]);
  return { name: "putPermission", input: { id, ...OFFICE.permissions[id], sensitivity: dice.one(["MEDIUM", "HIGH"]) } };
};

/** Mostly of a kind that can be removed and has not been tried, since a history has few turns for many kinds. */
const remove: Move = ({ dice, world, past }) => {
  const rules = JSON.stringify([world.delegationRules, world.adminRules, world.constraints]);
  const unnamed = (section: string) =>
    idsOf(world[section]).filter((id) => !CATALOGUE.includes(section) || !rules.includes(`"${id}"`));
  const kinds = Object.entries(SECTIONS).filter(([, each]) => each.noun);
  const untried = kinds.filter(
    ([section, { noun }]) => unnamed(section).length > 0 && !past.some((step) => step["name"] === `remove${noun}`),
  );
  const [section, { noun, ids }] = dice.mostly(untried, kinds);
  return { name: `remove${noun}`, input: { id: dice.mostly(unnamed(section), ids, 0.85) } };
};

function applying({ dice }: Turn, document: object, mode?: string) {
  const input = { document, mode, maxEnded: dice.maybe(0.25, 0), ifRevision: dice.maybe(0.06, "0-stale") };
  return { name: "applyPolicy", input };
}

const merge: Move = (turn) => {
  const { dice } = turn;
  const document = dice
    .some([...Object.keys(SECTIONS), "assignments", "assignments", "assignments"], 3)
    .map((section) => {
      const id = dice.one(SECTIONS[section].ids);
      return [section, { [id]: dice.chance(0.15) ? null : SECTIONS[section].entry(turn, id) }];
    });
  return applying(turn, Object.fromEntries(document));
};

/** A section as it was founded, less an entry or with one more. */
const replace: Move = (turn) => {
  const { dice, past } = turn;
  const founded = past[0]["input"].document;
  const document = dice.some(Object.keys(SECTIONS)).map((section) => {
    const { ids, entry } = SECTIONS[section];
    const id = dice.one(ids);
    return [section, { ...founded[section], [id]: dice.maybe(0.5, entry(turn, id)) }];
  });
  return applying(turn, Object.fromEntries(document), "REPLACE");
};

const foundAgain: Move = (turn) => applying(turn, turn.past[0]["input"].document, turn.dice.maybe(0.4, "REPLACE"));

const renameRule: Move = (turn) => {
  const { dice, world, n } = turn;
  const rule = dice.one(world.delegationRules);
  if (!rule) return undefined;
  const { id, quorum, validity, ...stored } = rule;
  const terms = {
    ...stored,
    approver: quorum ? { role: rule.approver, ...quorum } : rule.approver,
    validity: validity && {
      periods: validity.map(({ from, until }) => ({ from: iso(from), until: until && iso(until) })),
    },
  };
  return applying(turn, {
    delegationRules: { [id]: null, [`r${n}x`]: { ...terms, ...dice.maybe(0.5, { to: null }) } },
  });
};

/** An entry that takes over an assignment that was made by hand, on new terms. */
const takeOver: Move = (turn) => {
  const grant = turn.dice.one(assignments(turn.world).filter(({ entry, id }) => entry === null && !id.includes(":")));
  if (!grant) return undefined;
  const terms = {
    ...SECTIONS.assignments.entry(turn, grant.id),
    to: { [grant.holder.kind.toLowerCase()]: grant.holder.id },
  };
  return applying(turn, { assignments: { [grant.id]: { ...terms, ...turn.dice.maybe(0.8, { role: grant.role }) } } });
};

const blunder: Move = ({ dice, n }) =>
  dice.one([
    { name: "putUser", input: { id: "x".repeat(257) } },
    { name: "assign", input: { id: `a${n}`, to: { user: "ana" }, role: "clerk", scope: "eu/../us" } },
  ]);

export const DEPLOYING = {
  putThing,
  putRule,
  putAdminRule,
  putConstraint,
  separateActiveRoles,
  askConsent,
  askTrust,
  remove,
  merge,
  replace,
  foundAgain,
  renameRule,
  takeOver,
  blunder,
};
