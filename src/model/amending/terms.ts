import type { Catalogue } from "../catalogue/catalogue.js";
import { itemsOf, type Items } from "../catalogue/records.js";
import { ruleOf } from "../delegating/bound-rule.js";
import { blankRequest } from "../delegating/delegate.js";
import type { Content } from "../grants/carried.js";
import type { Delegation, Holder } from "../grants/records.js";
import { sortedIds, without } from "../ids.js";
import type { Request } from "../input/requests.js";
import { since } from "../time/periods.js";
import { ALWAYS } from "../time/validity.js";
import type { Write } from "../write.js";

export function itemsWithout(items: Items, taken: Items): Record<keyof Items, string[]> {
  return {
    roles: without(items.roles, taken.roles),
    abilities: without(items.abilities, taken.abilities),
    permissions: without(items.permissions, taken.permissions),
  };
}

export function contentOf(grant: Delegation): Content {
  return { ...itemsOf(grant), except: grant.except };
}

/** A permission or ability that is added by name leaves `except`. A role that is added lifts nothing. */
export function contentWith(catalogue: Catalogue, content: Content, added: Items): Content {
  const index = catalogue.permissions;
  return {
    roles: sortedIds([...content.roles, ...added.roles]),
    abilities: sortedIds([...content.abilities, ...added.abilities]),
    permissions: sortedIds([...content.permissions, ...added.permissions]),
    except: without(content.except, index.idsOf(index.withImplied(catalogue.namedIn(added)))),
  };
}

/**
 * The request that would make a delegation like this one from now on. Each field of a request that a delegation keeps
 * under the same name is taken from it, so a new kind of limit is not lost here.
 */
export function requestLike(write: Write, grant: Delegation, to: Holder, reason: string | null): Request<"delegate"> {
  const blank = blankRequest(write);
  const kept = Object.entries(grant).filter(([field, value]) => field in blank && value !== undefined);
  return {
    ...blank,
    ...Object.fromEntries(kept),
    id: null,
    to: [to],
    except: without(grant.except, ruleOf(write.state, grant).except),
    validity: { ...ALWAYS, periods: since(grant.periods, write.now), recurrence: grant.recurrence },
    // A delegation has a list of them, which is put back once it is made.
    onwardTo: null,
    reason,
  };
}
