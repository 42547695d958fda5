import { counted, listed } from "./names.js";

interface Measures {
  readonly uses: number | null;
  readonly amount: number | null;
}

interface Left {
  readonly usesLeft: number | null;
  readonly amountLeft: number | null;
}

/** An amount is whatever the application counts, so it has no unit, and is never rounded. */
export const amountOf = (amount: number) => amount.toLocaleString("en", { maximumFractionDigits: 20 });

export const measuresOf = ({ uses, amount }: Measures) => [
  ...(uses === null ? [] : [counted(uses, "use")]),
  ...(amount === null ? [] : [`an amount of ${amountOf(amount)}`]),
];

/** "3 uses and an amount of 5,000". */
export const allowanceOf = (allowance: Measures) => listed(measuresOf(allowance));

/** All the allowances of a path pay for each use, so what counts is the one with the least left. */
export function tightest<Allowance extends Left>(allowances: readonly Allowance[], measure: keyof Left) {
  return allowances.filter((each) => each[measure] !== null).sort((a, b) => (a[measure] ?? 0) - (b[measure] ?? 0))[0];
}

export const isUsedUp = (allowances: readonly Left[]) =>
  allowances.some(({ usesLeft, amountLeft }) => usesLeft === 0 || amountLeft === 0);

/** Empty if nothing is counted. */
export const leftOf = (allowances: readonly Left[]) =>
  allowanceOf({
    uses: tightest(allowances, "usesLeft")?.usesLeft ?? null,
    amount: tightest(allowances, "amountLeft")?.amountLeft ?? null,
  });
