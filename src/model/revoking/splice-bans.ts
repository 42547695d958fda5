import { latestRuleOf } from "../delegating/bound-rule.js";
import { childrenOf } from "../grants/path.js";
import type { Delegation } from "../grants/records.js";
import { refuse } from "../refusal.js";
import type { Draft } from "../state/draft.js";
import { describeGrant, quote } from "../words.js";

/** Its rule has `splice: false`: it is neither taken out from above its children, nor moved up itself. */
export function isNeverSpliced(draft: Draft, grant: Delegation): boolean {
  return latestRuleOf(draft, grant).splice === false;
}

/** Refuses a command that would take a link away LOCAL; with `madeBy`, from only these users. */
export function requireSpliceable(draft: Draft, link: Delegation, field: string, madeBy?: readonly string[]): void {
  const banned = isNeverSpliced(draft, link)
    ? link
    : childrenOf(draft.state, link.id).find(
        (child) => (madeBy?.includes(child.delegator) ?? true) && isNeverSpliced(draft, child),
      );
  if (!banned) return;
  const what = banned === link ? "is" : "has a delegation directly below it that is";
  refuse(
    "NOT_AUTHORIZED",
    `Only GLOBAL, with all that is below, can take away ${describeGrant(link)}: it ${what} under rule ${quote(banned.rule)}, which has \`splice: false\`.`,
    { rule: banned.rule, path: [field] },
  );
}
