import type { Ledger, Place, Use } from "../directives/ledger.js";
import { everyField, type Asked } from "../operation/asked.js";
import type { Step } from "../operation/step.js";
import type { Denials } from "./denials.js";

export interface Due {
  readonly uses: readonly Use[];
  readonly place: Place;
}

/** Books what the root fields need, before any of them is sent. One that is refused joins the denials. */
export async function bookRootFields(step: Step, denials: Denials, ledger: Ledger): Promise<Denials> {
  const booked = await Promise.all(
    step.fields.map((asked) =>
      ledger.bookRootField(denials.uses.get(asked) ?? [], { holder: step, label: asked.wire }),
    ),
  );
  const refused = step.fields.filter((_, index) => !booked[index]);
  const loan = booked[0]?.loan ?? denials.loan;
  const id = denials.id + refused.map((asked) => `u${step.fields.indexOf(asked)}`).join("");
  return { ...denials, denied: new Set([...denials.denied, ...refused]), id, loan };
}

/**
 * The uses of the fields below the root, which are booked when the answer first comes to them. What was decided without
 * an object is one use for each root field, or for each set of arguments.
 */
export function dueBelowRoot(step: Step, { uses: byField }: Denials): Map<Asked, Due> {
  const due = new Map<Asked, Due>();
  for (const root of byField.size > 0 ? step.fields : []) {
    for (const asked of everyField(root.below)) {
      const uses = byField.get(asked);
      const label = asked.given.length > 0 ? `${root.wire} ${asked.wire}` : root.wire;
      if (uses) due.set(asked, { uses, place: { holder: step, label } });
    }
  }
  return due;
}
