import { formatInstant, occasionsIn, quote, type Change } from "../../model/index.js";

/** A phrase for each activation with a reason that a change began or ended. */
export function describeOccasions(change: Change): string[] {
  if (change.table !== "sessions") return [];
  const { begun, ended } = occasionsIn(change);
  const user = quote((change.after ?? change.before)?.user ?? "");
  return [
    ...begun.map(({ grant, until, occasion }) => {
      const end = until === null ? "" : ` until ${formatInstant(until)}`;
      return `made grant ${quote(grant)} active for ${user}${end}, for the reason ${quote(occasion.reason)}`;
    }),
    ...ended.map(({ grant }) => `ended an activation of grant ${quote(grant)} for ${user}`),
  ];
}
