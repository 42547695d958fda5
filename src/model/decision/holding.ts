import { blockedSteps, blocksOn, type BlockedStep } from "../blocks/loss.js";
import { ruleOf } from "../delegating/bound-rule.js";
import { transfersOutOf, type Transfer } from "../delegating/transfers.js";
import type { Carried } from "../grants/carried.js";
import { delegationsOn, recurrencesOn, type Path } from "../grants/path.js";
import { pathsReaching } from "../grants/reach.js";
import type { Standing } from "../grants/standing.js";
import { hasDisclosed } from "../purposes/disclosing.js";
import { purposesOn } from "../purposes/narrowing.js";
import { activationNeeds } from "../sessions/needs.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import type { Recurrence } from "../time/recurrence.js";
import { allowancesOn, type Shared } from "../usage/allowances.js";

/** The conditions on one link of a path. */
export interface Conditions {
  /** Whom its expressions see as `delegator`. Null on an assignment, where that is the principal. */
  readonly maker: string | null;
  readonly whens: readonly string[];
  readonly carried: Carried;
}

/** A grant that reaches a user, with all that the decision asks about it gathered from its path. */
export interface Holding {
  readonly path: Path;
  readonly recurrences: readonly Recurrence[];
  readonly conditions: readonly Conditions[];
  /** Someone upstream who is disabled. */
  readonly pausedBy: string | undefined;
  readonly blocked: readonly BlockedStep[];
  readonly transfers: readonly Transfer[];
  readonly needsActivation: boolean;
  readonly allowances: readonly Shared[];
  /** Those to which links of its path are limited. */
  readonly purposes: readonly (readonly string[])[];
  /** Whether it carries a permission that has disclosures. */
  readonly discloses: boolean;
}

const NONE: readonly never[] = [];
/** Most holdings have nothing in most lists, and many are cached. */
const orNone = <T>(list: readonly T[]) => (list.length > 0 ? list : NONE);

function conditionsOn(state: State, path: Path): Conditions[] {
  const found: Conditions[] = [];
  let carried = path.carried;
  const add = (maker: string | null, ...expressions: (string | null)[]) => {
    const whens = expressions.filter((when) => when !== null);
    if (whens.length > 0 || carried.conditional.length > 0) found.push({ maker, whens, carried });
    carried = carried.above ?? carried;
  };
  for (const { grant } of delegationsOn(path)) {
    add(grant.maker, grant.when, ruleOf(state, grant).when);
    for (const link of grant.kept.toReversed()) add(link.maker, link.when, link.ruleWhen);
  }
  add(null, path.root.when);
  return found;
}

/** A user's holdings, best first; with `wanted`, only some. They are good until a change affects the user. */
export function holdingsOf(
  state: State,
  standing: Standing,
  now: Instant,
  wanted?: (path: Path) => boolean,
): Holding[] {
  const reaching = pathsReaching(state, standing);
  const paths = wanted ? reaching.filter(wanted) : reaching;
  if (paths.length === 0) return [];
  const blocks = blocksOn(state, standing);
  const needsActivation = activationNeeds(state, standing, now);
  return paths.map((path) => ({
    path,
    recurrences: orNone(recurrencesOn(path)),
    conditions: orNone(conditionsOn(state, path)),
    pausedBy: delegationsOn(path).find(({ grant }) => state.users.get(grant.delegator)?.disabled)?.grant.delegator,
    blocked: orNone(blockedSteps(state, path, blocks)),
    transfers: orNone(transfersOutOf(state, path, standing.user.id)),
    needsActivation: needsActivation(path),
    allowances: orNone(allowancesOn(path)),
    purposes: orNone(purposesOn(path)),
    discloses: hasDisclosed(state, path.carried.permissions),
  }));
}
