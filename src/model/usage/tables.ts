import { dueKeys } from "../state/due.js";
import { Table } from "../state/table.js";
import { earliest, type Instant } from "../time/instant.js";
import { deedsOf, seatOf, type Fulfilment, type Spending, type UsageRule, type Use } from "./records.js";

const orNone = (key: string | null) => (key === null ? [] : [key]);

export function emptyUsageTables() {
  return {
    usageRules: Table.empty({
      permission: (rule: UsageRule) => [rule.permission],
      obligation: (rule: UsageRule) => rule.obligations.map(({ id }) => id),
    }),
    uses: Table.empty({
      user: (use: Use) => [use.user],
      resource: (use: Use) => orNone(use.resource),
      seat: (use: Use) => [seatOf(use)],
      deed: (use: Use) => deedsOf(use),
      due: (use: Use) => dueKeys(use.due),
    }),
    spendings: Table.empty<Spending>(),
    fulfilments: Table.empty({
      user: (fulfilment: Fulfilment) => orNone(fulfilment.user),
      use: (fulfilment: Fulfilment) => orNone(fulfilment.use),
      due: (fulfilment: Fulfilment) => dueKeys(fulfilment.until),
    }),
  };
}

/** The first instant at which time may cut off a use, or forget a fulfilment. */
export function usageDue({ uses, fulfilments }: ReturnType<typeof emptyUsageTables>): Instant | null {
  if (uses.size + fulfilments.size === 0) return null;
  return earliest(uses.first("due")?.due ?? null, fulfilments.first("due")?.until ?? null);
}
