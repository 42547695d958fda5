import { lackOfAuthority, onContent } from "../administration/rules.js";
import { countItems, NO_ITEMS, type Items } from "../catalogue/records.js";
import { itemsOutside } from "../grants/carried.js";
import type { Path } from "../grants/path.js";
import type { Delegation } from "../grants/records.js";
import { placed, refusal, type Refusal } from "../refusal.js";
import { describeGrant, describeItems, quote } from "../words.js";
import { attemptOf, rulesFor, type Asking, type Attempt } from "./attempt.js";
import { ITEM_KINDS, pathToItems } from "./item-faults.js";
import type { DelegationRule } from "./records.js";
import { REQUEST_CHECKS, undelegableAmong } from "./request-checks.js";
import { ruleRefusals } from "./rule-checks.js";

/** The delegations that would be made, or why not. */
export type Verdict =
  | { readonly made: readonly Delegation[]; readonly refusals?: never }
  | { readonly made?: never; readonly refusals: readonly Refusal[] };

export function faultsOf(attempt: Attempt, rule: DelegationRule | undefined): Refusal[] {
  return [...REQUEST_CHECKS.flatMap((check) => check(attempt) ?? []), ...(rule ? ruleRefusals(rule, attempt) : [])];
}

/** Whoever acts for another needs authority over the delegation as it would be, and without it is told nothing more. */
function lackOfAuthorityOver({ write, path: { grant } }: Attempt): Refusal[] {
  if (grant.proxy === null) return [];
  const operation = onContent(write, { delegateFor: grant.delegator }, { ...grant, content: grant });
  return placed(lackOfAuthority(write, operation), (path) => (path.length > 0 ? ["to"] : pathToItems(grant)));
}

export function refusalsOf(attempt: Attempt, rule: DelegationRule | undefined): Refusal[] {
  const lack = lackOfAuthorityOver(attempt);
  if (lack.length > 0) return lack;
  return [...(rule ? [] : [noRule(attempt.path.source)]), ...faultsOf(attempt, rule)];
}

function noRule({ grant, root }: Path): Refusal {
  const remedy = `an administrator must add one whose \`from\` it carries, such as ${quote(root.role)}`;
  return refusal("NO_RULE", `No delegation rule applies to ${describeGrant(grant)}; ${remedy}.`, { path: ["source"] });
}

/** Tries each rule that applies to a source, with the items that `itemsUnder` asks of it, and takes the first that allows. */
export function judgeUnderRules(
  asking: Asking,
  source: Path,
  itemsUnder: (rule: DelegationRule) => Items,
): Verdict | undefined {
  const refused: Refusal[][] = [];
  for (const rule of rulesFor(asking.write.state, source)) {
    const items = itemsUnder(rule);
    if (countItems(items) === 0) continue;
    const attempt = attemptOf(asking, items, source, rule);
    const faults = refusalsOf(attempt, rule);
    if (faults.length === 0) return { made: [attempt.path.grant] };
    refused.push(faults);
  }
  // Where some rule has nothing against it, what the others have is beside the point.
  const telling = refused.find((faults) =>
    faults.every(({ rule, code }) => rule === undefined && code !== "NOT_AUTHORIZED"),
  );
  return refused.length > 0 ? { refusals: telling ?? refused.flat() } : undefined;
}

function judge(asking: Asking, items: Items, source: Path): Verdict {
  return (
    judgeUnderRules(asking, source, () => items) ?? {
      refusals: refusalsOf(attemptOf(asking, items, source, undefined), undefined),
    }
  );
}

function notHeld({ write: { state }, delegator, request }: Asking, items: Items): Refusal[] {
  const where = request.source === null ? "by any active grant" : `by the source ${quote(request.source)}`;
  const message = `${quote(delegator.user.id)} does not hold ${describeItems(items)} ${where}; only what is held can be passed on.`;
  return [
    refusal("NOT_HELD", message, { path: pathToItems(items), permissions: items.permissions }),
    ...undelegableAmong(state, items),
  ];
}

/** The first of the sources that can pass on all of the items. Undefined if none even carries them. */
function fromOneSource(asking: Asking, items: Items, sources: readonly Path[]): Verdict | undefined {
  const { catalogue } = asking.write.state;
  const carrying = sources.filter(({ carried }) => countItems(itemsOutside(catalogue, items, carried)) === 0);
  const refusals: Refusal[] = [];
  for (const source of carrying) {
    const verdict = judge(asking, items, source);
    if (verdict.made) return verdict;
    refusals.push(...verdict.refusals);
  }
  return carrying.length > 0 ? { refusals } : undefined;
}

/** Tries each item by itself, and gives it to the earliest source that takes it. */
function spread(asking: Asking, items: Items, sources: readonly Path[]): Verdict {
  const empty = () => ({ roles: [], abilities: [], permissions: [] }) as Record<keyof Items, string[]>;
  const shares = new Map<string, ReturnType<typeof empty>>();
  const lacking = empty();
  const refusals: Refusal[] = [];
  for (const kind of ITEM_KINDS) {
    for (const id of items[kind]) {
      const verdict = fromOneSource(asking, { ...NO_ITEMS, [kind]: [id] }, sources);
      const source = verdict?.made?.[0]?.source;
      if (source === undefined) {
        if (!verdict) lacking[kind].push(id);
        refusals.push(...(verdict?.refusals ?? []));
        continue;
      }
      if (!shares.has(source)) shares.set(source, empty());
      shares.get(source)?.[kind].push(id);
    }
  }
  if (countItems(lacking) > 0) return { refusals: notHeld(asking, lacking) };
  if (refusals.length > 0) return { refusals };
  const verdicts = sources.flatMap((source) => {
    const share = shares.get(source.grant.id);
    return share ? judge(asking, share, source) : [];
  });
  const failed = verdicts.flatMap((verdict) => verdict.refusals ?? []);
  return failed.length > 0 ? { refusals: failed } : { made: verdicts.flatMap((verdict) => verdict.made ?? []) };
}

/** Passes on named items from one source if one will do, and otherwise from several. */
export function judgeItems(asking: Asking, items: Items, sources: readonly Path[]): Verdict {
  const whole = fromOneSource(asking, items, sources);
  if (whole && (whole.made || sources.length === 1 || countItems(items) === 1)) return whole;
  const parts = spread(asking, items, sources);
  return parts.made ? parts : (whole ?? parts);
}
