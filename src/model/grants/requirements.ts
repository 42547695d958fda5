import { rolesAdministeredBy } from "../administration/over.js";
import { LEVELS, type Permission } from "../catalogue/records.js";
import type { DelegationRule } from "../delegating/records.js";
import { isTrue } from "../expression/expression.js";
import type { State } from "../state/state.js";
import { isPermanent } from "../time/periods.js";
import { trustOf } from "../trust/trust.js";
import { listIds, quote } from "../words.js";
import { linksOn, type Path } from "./path.js";
import { asMember, person, recipient, shortfall } from "./prerequisite.js";
import type { Delegation, Prerequisite } from "./records.js";
import type { Standing } from "./standing.js";

/** A test of a recipient, who must go on passing it to keep the delegation. */
export interface Requirement {
  readonly code: "PREREQUISITE_UNMET" | "NOT_QUALIFIED" | "NOT_TRUSTED";
  /** Whose requirement it is, as the subject of a sentence. */
  readonly origin: string;
  readonly rule?: string;
  readonly permission?: string;
  /** What someone would have to be or do. Undefined if they meet it. */
  unmetBy(standing: Standing): string | undefined;
}

/** The terms of a delegation on which its requirements depend, and which can narrow. */
export interface Breadth {
  readonly scope: string | null;
  readonly permanent: boolean;
  readonly roles: ReadonlySet<string>;
  /** Those of its permissions that ask something of a recipient. */
  readonly demanding: readonly Permission[];
  readonly rule: DelegationRule | undefined;
}

export function breadthOf(state: State, { grant, source, carried }: Path<Delegation>): Breadth {
  const index = state.catalogue.permissions;
  // An heir gets what cannot be delegated too.
  const { roles, permissions } = grant.mode === "HANDOVER" ? source.carried : carried;
  const demanding = permissions
    .sharedWith(index.demanding)
    .bits()
    .map((bit) => index.at(bit));
  return {
    scope: grant.scope,
    permanent: isPermanent(grant.periods),
    roles,
    demanding,
    rule: state.delegationRules.get(grant.rule),
  };
}

/** Evaluates an expression about a person, in the setting of a delegation. */
function holdsFor(state: State, path: Path<Delegation>, standing: Standing, expression: string): boolean {
  return isTrue(expression, "requirement", {
    to: recipient(state, standing.user.id),
    delegator: person(state, path.grant.maker),
    principal: person(state, path.principal ?? path.grant.delegator),
  });
}

export function prerequisiteShortfall(
  state: State,
  path: Path<Delegation>,
  prerequisite: Prerequisite,
  standing: Standing,
  scope = path.grant.scope,
): string | undefined {
  const member = asMember(state, standing, prerequisite, scope);
  return shortfall(prerequisite, member, (where) => holdsFor(state, path, standing, where));
}

function coveringScope(state: State, rule: DelegationRule, roles: ReadonlySet<string>): Requirement {
  const administered = [...rolesAdministeredBy(state, roles)];
  const covering = (role: string) => administered.every((each) => state.catalogue.adminScopeOf(role).has(each));
  return {
    code: "PREREQUISITE_UNMET",
    origin: `Rule ${quote(rule.id)}`,
    rule: rule.id,
    unmetBy: ({ begun }) =>
      administered.length === 0 || begun.some(({ role, mobile }) => mobile && covering(role))
        ? undefined
        : `be assigned a role whose administrative scope holds ${listIds(administered)}`,
  };
}

function trusted(state: State, { id, sensitivity }: Permission): Requirement {
  return {
    code: "NOT_TRUSTED",
    origin: `The sensitivity of permission ${quote(id)}`,
    permission: id,
    unmetBy: ({ user }) =>
      LEVELS.indexOf(trustOf(state, user.id).level) >= LEVELS.indexOf(sensitivity)
        ? undefined
        : `have a trust level of ${sensitivity === "HIGH" ? "HIGH" : "MEDIUM or HIGH"}`,
  };
}

export function requirementsOf(state: State, path: Path<Delegation>, breadth = breadthOf(state, path)): Requirement[] {
  const { scope, permanent, roles, demanding, rule } = breadth;
  const requirements: Requirement[] = [];
  const meet = (origin: string, prerequisite: Prerequisite, ofRule?: string) => {
    const unmetBy = (standing: Standing) => prerequisiteShortfall(state, path, prerequisite, standing, scope);
    requirements.push({ code: "PREREQUISITE_UNMET", origin, rule: ofRule, unmetBy });
  };
  const satisfy = (code: Requirement["code"], origin: string, expression: string, permission?: string) => {
    const unmetBy = (standing: Standing) =>
      holdsFor(state, path, standing, expression) ? undefined : `meet the condition ${quote(expression)}`;
    requirements.push({ code, origin, permission, unmetBy });
  };

  if (rule?.to) meet(`Rule ${quote(rule.id)}`, rule.to, rule.id);
  if (rule?.coveringScope) requirements.push(coveringScope(state, rule, roles));
  if (path.grant.where !== null) satisfy("PREREQUISITE_UNMET", "The delegation's `where`", path.grant.where);
  for (const { onwardTo, maker } of linksOn(path).slice(1)) {
    for (const prerequisite of onwardTo) meet(`The \`onwardTo\` of the delegation by ${quote(maker)}`, prerequisite);
  }
  for (const permission of demanding) {
    const { id, requires, requiresIfPermanent, sensitivity } = permission;
    if (requires !== null) satisfy("NOT_QUALIFIED", `What permission ${quote(id)} requires`, requires, id);
    if (permanent && requiresIfPermanent !== null) {
      satisfy(
        "NOT_QUALIFIED",
        `What permission ${quote(id)} requires of a loan of over 366 days`,
        requiresIfPermanent,
        id,
      );
    }
    if (sensitivity !== "LOW") requirements.push(trusted(state, permission));
  }
  return requirements;
}

export function meetsAll(requirements: readonly Requirement[], standing: Standing): boolean {
  return requirements.every((requirement) => requirement.unmetBy(standing) === undefined);
}
