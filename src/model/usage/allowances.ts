import { Decimal } from "decimal.js";
import { delegationsOn, type Path } from "../grants/path.js";
import type { Delegation } from "../grants/records.js";
import { refusal, type Refusal } from "../refusal.js";
import type { Draft } from "../state/draft.js";
import type { State } from "../state/state.js";
import { quote } from "../words.js";
import { each, type Work } from "../work.js";
import type { Allowance, Spending } from "./records.js";

/** With digits enough to add the least double to the greatest, so that no sum is ever rounded. */
const Exact = Decimal.clone({ precision: 700 });

/** An allowance that says where its spending is kept. */
export type Shared = Allowance & { readonly account: string };

/** A delegation's own allowance, for another link to draw on as well. */
export function sharedAllowance({ id, allowance }: { id: string; allowance?: Allowance | undefined }): Shared | null {
  return allowance ? { account: allowance.account ?? id, uses: allowance.uses, amount: allowance.amount } : null;
}

/** The same as a link has it, which without one has no such key. */
export function drawingOn(delegation: Parameters<typeof sharedAllowance>[0]): { allowance?: Allowance } {
  const allowance = sharedAllowance(delegation);
  return allowance ? { allowance } : {};
}

/** Its own, and those of the links that were spliced out above it, from the bottom up. */
export function allowancesOf(grant: Delegation): Shared[] {
  if (!grant.allowance && grant.kept.length === 0) return [];
  return [grant, ...grant.kept.toReversed()].flatMap(
    ({ allowance }) => sharedAllowance({ id: grant.id, allowance }) ?? [],
  );
}

/** All that a use through a path is charged to, nearest first. */
export function allowancesOn(path: Path): Shared[] {
  return delegationsOn(path).flatMap(({ grant }) => allowancesOf(grant));
}

function spendingOf({ spendings }: State, { account }: Shared): Spending {
  return spendings.get(account) ?? { id: account, uses: 0, amount: "0" };
}

export function isUsedUp(state: State, allowance: Shared): boolean {
  const { uses, amount } = spendingOf(state, allowance);
  return uses >= (allowance.uses ?? Infinity) || Number(amount) >= (allowance.amount ?? Infinity);
}

/** An allowance as it stands. A limit that is null is not counted, and then neither is what is left of it. */
export interface Balance {
  /** Of the delegation that first had it. */
  id: string;
  uses: number | null;
  amount: number | null;
  usesSpent: number;
  amountSpent: number;
  usesLeft: number | null;
  amountLeft: number | null;
}

export function balanceOf(state: State, allowance: Shared): Balance {
  const { account: id, uses, amount } = allowance;
  const spent = spendingOf(state, allowance);
  return {
    id,
    uses,
    amount,
    usesSpent: spent.uses,
    amountSpent: Number(spent.amount),
    usesLeft: uses === null ? null : uses - spent.uses,
    amountLeft: amount === null ? null : new Exact(amount).minus(spent.amount).toNumber(),
  };
}

/** Why a use of this amount cannot be charged to them. Of each kind of fault, the nearest is told. */
export function overdrafts(state: State, allowances: readonly Shared[], amount: number | null): Refusal[] {
  const faults = allowances.flatMap((allowance) => {
    const whose = `The allowance of delegation ${quote(allowance.account)}`;
    const missing =
      allowance.amount !== null && amount === null
        ? [refusal("INVALID", `${whose} counts amounts, so \`amount\` is required.`, { path: ["amount"] })]
        : [];
    if (isUsedUp(state, allowance)) {
      return [refusal("ALLOWANCE_USED_UP", `${whose} is used up.`, { path: ["permission"] }), ...missing];
    }
    if (allowance.amount === null || amount === null) return missing;
    if (new Exact(spendingOf(state, allowance).amount).plus(amount).lte(allowance.amount)) return [];
    const message = `${whose} has ${String(balanceOf(state, allowance).amountLeft)} left, and \`amount\` is ${amount}.`;
    return [refusal("ALLOWANCE_USED_UP", message, { path: ["amount"] })];
  });
  return faults.filter(({ code }, i) => faults.findIndex((fault) => fault.code === code) === i);
}

export function charge(draft: Draft, allowances: readonly Shared[], amount: number | null): void {
  for (const allowance of new Map(allowances.map((one) => [one.account, one])).values()) {
    const spent = spendingOf(draft.state, allowance);
    const sum = new Exact(spent.amount).plus(amount ?? 0);
    draft.put("spendings", { id: spent.id, uses: spent.uses + 1, amount: sum.toString() });
  }
}

/** Forgets what was spent of allowances that no live grant can draw on. */
export function closeAccounts(draft: Draft): Work {
  return each(draft.changes(), ({ table, before }) => {
    if (table !== "grants" || before?.kind !== "delegation") return;
    for (const { account } of allowancesOf(before)) {
      if (draft.state.grants.sequenceWhere("account", account).size === 0) draft.remove("spendings", account);
    }
  });
}
