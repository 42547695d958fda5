import type { Catalogue } from "../catalogue/catalogue.js";
import type { State } from "../state/state.js";
import type { Over } from "./records.js";

export function rolesOver(catalogue: Catalogue, over: Over): ReadonlySet<string> {
  if ("roles" in over) return new Set(over.roles);
  if ("domain" in over) return catalogue.below(over.domain);
  if ("adminScope" in over) return catalogue.adminScopeOf(over.adminScope);
  const { junior, senior, juniorOpen, seniorOpen } = over.range;
  const isOpenEnd = (role: string) => (juniorOpen && role === junior) || (seniorOpen && role === senior);
  return new Set([...catalogue.below(senior)].filter((role) => catalogue.above(junior).has(role) && !isOpenEnd(role)));
}

/** The roles over which the holder of these roles has some power. */
export function rolesAdministeredBy(state: State, roles: ReadonlySet<string>): Set<string> {
  const rules = state.adminRules.all().filter(({ by }) => roles.has(by));
  return new Set(rules.flatMap(({ over }) => [...rolesOver(state.catalogue, over)]));
}
