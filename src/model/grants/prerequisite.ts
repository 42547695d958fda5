import type { Catalogue } from "../catalogue/catalogue.js";
import type { JsonObject } from "../json.js";
import type { State } from "../state/state.js";
import { trustOf } from "../trust/trust.js";
import { describeScope, listIds, listPhrases, quote } from "../words.js";
import type { Assignment, Prerequisite } from "./records.js";
import { covers } from "./scope.js";
import type { Standing } from "./standing.js";

export type Membership = "MOBILE" | "IMMOBILE" | "NONE";

/** Of several ways to be in a role, an explicit one decides before an inherited one, and then a mobile one. */
export function membership(ways: readonly { readonly explicit: boolean; readonly mobile: boolean }[]): Membership {
  const explicit = ways.filter((way) => way.explicit);
  const deciding = explicit.length > 0 ? explicit : ways;
  return deciding.length === 0 ? "NONE" : deciding.some(({ mobile }) => mobile) ? "MOBILE" : "IMMOBILE";
}

function membershipIn(catalogue: Catalogue, assignments: readonly Assignment[], role: string): Membership {
  const carrying = assignments.filter((assignment) => catalogue.below(assignment.role).has(role));
  return membership(carrying.map((assignment) => ({ explicit: assignment.role === role, mobile: assignment.mobile })));
}

/** What a prerequisite asks of a person or, in an admin rule, of a permission. */
export interface Member {
  qualifiesBy(role: string): boolean;
  isIn(role: string): boolean;
  readonly groups: ReadonlySet<string>;
  /** How to say that it is in a role, such as "be assigned". */
  readonly verb: string;
  /** What a membership must be like to count, as the end of that phrase. */
  readonly counting: string;
}

export function asMember(
  { catalogue }: State,
  { assignments, begun, groups }: Standing,
  { inScope }: Prerequisite,
  scope: string | null,
  immobileCounts = false,
): Member {
  const counted = inScope ? begun.filter((assignment) => covers(assignment.scope, scope)) : begun;
  return {
    qualifiesBy: (role) => qualifies(membershipIn(catalogue, counted, role), immobileCounts),
    isIn: (role) => membershipIn(catalogue, assignments, role) !== "NONE",
    groups,
    verb: "be assigned",
    counting: `${inScope ? ` ${describeScope(scope)}` : ""}${immobileCounts ? "" : " (loans, immobile assignments and future ones do not count)"}`,
  };
}

export function qualifies(found: Membership, immobileCounts: boolean): boolean {
  return found === "MOBILE" || (immobileCounts && found === "IMMOBILE");
}

/** What a member would need, as the end of a sentence that begins "… must". Undefined if they meet it. */
export function shortfall(
  prerequisite: Prerequisite,
  member: Member,
  isTrue: (where: string) => boolean,
): string | undefined {
  const { allOf, anyOf, noneOf, groups, where } = prerequisite;
  const membershipOf = (roles: readonly string[], last: string) =>
    `${member.verb} role ${listIds(roles, last)}${member.counting}`;
  const lacking = allOf.filter((role) => !member.qualifiesBy(role));
  const barred = noneOf.filter((role) => member.isIn(role));
  const needs = [
    lacking.length > 0 && membershipOf(lacking, "and"),
    anyOf.length > 0 && !anyOf.some((role) => member.qualifiesBy(role)) && membershipOf(anyOf, "or"),
    barred.length > 0 && `not ${member.verb} role ${listIds(barred, "or")}`,
    groups.length > 0 && !groups.some((group) => member.groups.has(group)) && `be in group ${listIds(groups, "or")}`,
    where !== null && !isTrue(where) && `meet the condition ${quote(where)}`,
  ].filter((need) => need !== false);
  return needs.length > 0 ? listPhrases(needs) : undefined;
}

/** Someone as an expression sees them. One who was removed keeps their id. */
export function person(state: State, id: string): { id: string; attrs: JsonObject } {
  return { id, attrs: state.users.get(id)?.attrs ?? {} };
}

/** The same, for whoever a prerequisite is tested on. */
export function recipient(state: State, id: string) {
  return {
    ...person(state, id),
    get trust() {
      return trustOf(state, id);
    },
  };
}
