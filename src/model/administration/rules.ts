import { NO_ITEMS, countItems, type Items } from "../catalogue/records.js";
import { isTrue } from "../expression/expression.js";
import { itemsOutside, rightsOf } from "../grants/carried.js";
import { asMember, person, recipient, shortfall, type Member } from "../grants/prerequisite.js";
import type { Holder, Prerequisite } from "../grants/records.js";
import { peopleOf, standingsOf } from "../grants/standing.js";
import { refusal, refuseAny, type Refusal } from "../refusal.js";
import { describeItems, describeScope, quote } from "../words.js";
import { rolesOver } from "./over.js";
import { callerHolds, describeCaller, isAdministrator, type Actor } from "./powers.js";
import type { AdminOperation, AdminRule } from "./records.js";

/** An admin rule whose `by` the caller holds. */
export interface Authority {
  readonly rule: AdminRule;
  readonly roles: ReadonlySet<string>;
  /** They hold `by` only through a delegation. */
  readonly borrowed: boolean;
}

/** An operation, as admin rules are asked about it. */
export interface Operation {
  readonly kind: AdminOperation;
  readonly scope: string | null;
  /** Such as: assign role "clerk". */
  readonly action: string;
  /** Whether these roles, of one rule or several, cover it. */
  readonly within: (roles: ReadonlySet<string>) => boolean;
  /** Whether one rule alone must cover it. */
  readonly byOneRule?: boolean;
  /** Why a rule is of no use here though it is over the roles, as the end of a sentence that begins with the rule. */
  readonly unfit?: (authority: Authority) => string | false;
  /** The permissions that it names and these roles lack. */
  readonly beyond?: (roles: ReadonlySet<string>) => readonly string[];
  readonly unmet?: (to: Prerequisite) => Unmet | undefined;
}

/** Who or what fails a rule's `to`, and what they need. */
export interface Unmet extends Pick<Refusal, "path" | "users" | "permissions"> {
  readonly needs: string;
}

function authoritiesOf(actor: Actor, kind: AdminOperation, scope: string | null): Authority[] {
  const { adminRules, catalogue } = actor.state;
  return adminRules.all().flatMap((rule) => {
    const by = rule.can.includes(kind) ? callerHolds(actor, rule.by, scope) : undefined;
    return by ? { rule, roles: rolesOver(catalogue, rule.over), borrowed: by.source !== null } : [];
  });
}

const rolesOf = (authorities: readonly Authority[]) => new Set(authorities.flatMap(({ roles }) => [...roles]));

/** Why the caller may not do it. Nothing, if they may. */
export function lackOfAuthority(actor: Actor, operation: Operation): Refusal[] {
  if (isAdministrator(actor)) return [];
  const { kind, scope, action, within, byOneRule, beyond, unfit = () => false as const, unmet } = operation;
  const suffice = (some: readonly Authority[]) => some.length > 0 && within(rolesOf(some));
  const held = authoritiesOf(actor, kind, scope).filter((authority) => !byOneRule || suffice([authority]));
  const authorities = held
    .filter((authority) => !unfit(authority))
    .map((authority) => ({ ...authority, fault: authority.rule.to ? unmet?.(authority.rule.to) : undefined }));
  if (suffice(authorities.filter(({ fault }) => fault === undefined))) return [];
  if (!suffice(authorities)) {
    const nearest = held.find((authority) => suffice([authority]));
    const why = nearest
      ? `admin rule ${quote(nearest.rule.id)} ${unfit(nearest) || ""}`
      : `that takes locum:admin, or an admin rule with ${kind} over it, held ${scope === null ? "without a scope" : describeScope(scope)}`;
    return [
      refusal("NOT_AUTHORIZED", `${describeCaller(actor)} may not ${action}; ${why}.`, {
        permissions: beyond?.(rolesOf(authorities)) ?? [],
      }),
    ];
  }
  return authorities.flatMap(({ rule, fault }) => {
    if (!fault) return [];
    const { needs, ...about } = fault;
    return refusal("PREREQUISITE_UNMET", `Under admin rule ${quote(rule.id)}, ${needs}.`, { rule: rule.id, ...about });
  });
}

export function requireAuthority(actor: Actor, operation: Operation): void {
  refuseAny(lackOfAuthority(actor, operation));
}

/** Tests an admin rule's `to` on one member. */
export function memberFault(
  { state, caller }: Actor,
  to: Prerequisite,
  member: Member,
  seen: ReturnType<typeof recipient>,
) {
  const needs = shortfall(to, member, (where) =>
    isTrue(where, "administration", { to: seen, caller: person(state, caller ?? "") }),
  );
  return needs === undefined ? undefined : `${quote(seen.id)} must ${needs}`;
}

/** Tests it on the holder that a field names: the user, or everyone in the group or role. */
export function holderFault(actor: Actor, field: string, holder: Holder, scope: string | null, immobileCounts = false) {
  const { state } = actor;
  return (to: Prerequisite): Unmet | undefined => {
    for (const standing of standingsOf(state, peopleOf(state, holder))) {
      const member = asMember(state, standing, to, scope, immobileCounts);
      const needs = memberFault(actor, to, member, recipient(state, standing.user.id));
      if (needs !== undefined) return { needs, path: [field], users: [standing.user.id] };
    }
    return undefined;
  };
}

export const ONLY_IMMOBILE = "gives and takes only immobile memberships";

interface Subject {
  readonly content: Items;
  /** Left out, `to` is not asked. */
  readonly holder?: Holder;
  readonly scope: string | null;
}

/** An operation on a delegation or a block, whose content must lie within the rule's roles. */
export function onContent(
  actor: Actor,
  verb: "revoke" | "suspend" | "unblock" | { readonly delegateFor: string },
  { content, holder, scope }: Subject,
): Operation {
  const { catalogue } = actor.state;
  const what = describeItems(content) || "anything";
  const outside = (roles: ReadonlySet<string>) => {
    const { permissions } = rightsOf(catalogue, { ...NO_ITEMS, roles: [...roles] });
    return itemsOutside(catalogue, content, { roles, permissions });
  };
  return {
    kind: typeof verb === "string" ? "REVOKE_DELEGATION" : "DELEGATE_FOR",
    scope,
    action: typeof verb === "string" ? `${verb} ${what}` : `delegate ${what} on behalf of ${quote(verb.delegateFor)}`,
    within: (roles) => countItems(outside(roles)) === 0,
    // Whoever may not revoke a delegation or lift a block may not be allowed to read it either.
    beyond: (roles) => (verb === "revoke" || verb === "unblock" ? [] : outside(roles).permissions),
    unmet:
      holder &&
      holderFault(actor, verb === "suspend" ? "holder" : typeof verb === "string" ? "id" : "to", holder, scope),
  };
}

/** The roles that the caller may suspend for a holder. */
export function rolesOpenTo(actor: Actor, holder: Holder, scope: string | null): Iterable<string> {
  if (isAdministrator(actor)) return actor.state.roles.ids();
  const unmet = holderFault(actor, "holder", holder, scope);
  return rolesOf(
    authoritiesOf(actor, "REVOKE_DELEGATION", scope).filter(({ rule }) => !rule.to || unmet(rule.to) === undefined),
  );
}
