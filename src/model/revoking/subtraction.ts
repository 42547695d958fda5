import type { Catalogue } from "../catalogue/catalogue.js";
import { countItems, itemsOf, type Items } from "../catalogue/records.js";
import { pathToItems } from "../delegating/item-faults.js";
import { isNothing, itemsOutside, type Content } from "../grants/carried.js";
import { extend, type Path } from "../grants/path.js";
import type { Delegation } from "../grants/records.js";
import { sortedIds, without } from "../ids.js";
import { refuse } from "../refusal.js";
import { capitalize, describeGrant, describeItems, listIds } from "../words.js";

/** Those of the items that a delegation does not carry. Here naming a role carries its juniors too. */
export function notCarried(catalogue: Catalogue, { grant, carried }: Path<Delegation>, items: Items): Items {
  return itemsOutside(catalogue, items, { roles: catalogue.belowAny(grant.roles), permissions: carried.permissions });
}

export function carriesAny(catalogue: Catalogue, path: Path<Delegation>, items: Items): boolean {
  return countItems(notCarried(catalogue, path, items)) < countItems(items);
}

export function requireCarried(catalogue: Catalogue, path: Path<Delegation>, items: Items, strong: boolean): void {
  const delegation = capitalize(describeGrant(path.grant));
  const lacking = notCarried(catalogue, path, items);
  if (countItems(lacking) > 0)
    refuse("NOT_HELD", `${delegation} does not carry ${describeItems(lacking)}; name only what it carries.`, {
      path: ["only", ...pathToItems(lacking)],
      permissions: lacking.permissions,
    });
  const inherited = strong ? [] : without(items.roles, path.grant.roles);
  if (inherited.length === 0) return;
  refuse(
    "NOT_HELD",
    `${delegation} has role ${listIds(inherited)} only through a senior; name the senior, or revoke STRONG.`,
    { path: ["only", "roles"] },
  );
}

/** What is left of a delegation's content without some items. Null if it would carry nothing. */
export function subtract(catalogue: Catalogue, path: Path<Delegation>, items: Items, strong: boolean): Content | null {
  const { grant, source } = path;
  const index = catalogue.permissions;
  const seniors = strong ? items.roles.flatMap((role) => [...catalogue.above(role)]) : items.roles;
  const rest = {
    ...grant,
    roles: without(grant.roles, seniors),
    abilities: without(grant.abilities, items.abilities),
    permissions: without(grant.permissions, items.permissions),
  };
  const gone = itemsOutside(catalogue, items, extend(catalogue, source, rest).carried);
  const stillCarried = catalogue.namedIn({
    abilities: without(items.abilities, gone.abilities),
    permissions: without(items.permissions, gone.permissions),
  });
  const cut = rest.abilities.filter((id) => catalogue.partsOf(id).meets(index.withImplying(stillCarried)));
  if (cut.length > 0) {
    refuse(
      "ABILITY_INDIVISIBLE",
      `That is a part of ability ${listIds(cut)}, which ${describeGrant(grant)} names; revoke the whole ability.`,
      { path: ["only"], permissions: index.idsOf(stillCarried) },
    );
  }
  const left = { ...rest, except: sortedIds([...grant.except, ...index.idsOf(stillCarried)]) };
  return isNothing(extend(catalogue, source, left).carried) ? null : { ...itemsOf(left), except: left.except };
}
