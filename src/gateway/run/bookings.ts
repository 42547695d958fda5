import { isCall } from "../directives/guards.js";
import type { Ledger, Place, Use } from "../directives/ledger.js";
import type { Asked } from "../operation/asked.js";
import type { Step } from "../operation/step.js";
import type { Denials } from "./denials.js";

export interface Due {
  readonly uses: readonly Use[];
  readonly place: Place;
}

/** The uses of the fields below the root that were decided without an object. All but calls share their root's. */
export function dueBelowRoot(step: Step, { uses: byField }: Denials): Map<Asked, Due> {
  const due = new Map<Asked, Due>();
  const visit = (asked: Asked, root: Asked, above: string) => {
    const trail = `${above} ${asked.wire}`;
    const uses = byField.get(asked);
    if (uses) {
      const calls = asked.guards.some(({ guard }) => isCall(guard, asked.given.length > 0, step.isMutation));
      due.set(asked, { uses, place: { holder: step, label: calls ? trail : root.wire, isCall: calls } });
    }
    for (const each of asked.below) visit(each, root, trail);
  };
  for (const root of byField.size > 0 ? step.fields : []) for (const asked of root.below) visit(asked, root, root.wire);
  return due;
}

/**
 * Books what the root fields need and, since a mutation may act at any depth, all that is due in one. A field that is
 * refused joins the denials, and so is not sent.
 */
export async function bookBeforeSending(
  step: Step,
  denials: Denials,
  due: ReadonlyMap<Asked, Due>,
  ledger: Ledger,
): Promise<Denials> {
  const booked = await Promise.all(
    step.fields.map((asked) =>
      ledger.book(denials.uses.get(asked) ?? [], { holder: step, label: asked.wire, isCall: true }),
    ),
  );
  const refused = new Set(step.fields.filter((_, index) => !booked[index]));
  const waiting = step.isMutation ? [...step.fields] : [];
  for (const asked of waiting) {
    if (denials.denied.has(asked) || refused.has(asked)) continue;
    const own = due.get(asked);
    if (own && !(await ledger.book(own.uses, own.place))) refused.add(asked);
    else for (const each of asked.below) waiting.push(each);
  }
  const id = denials.id + step.guardedFields.map((asked, index) => (refused.has(asked) ? `u${index}` : "")).join("");
  return { ...denials, denied: new Set([...denials.denied, ...refused]), id, loan: booked[0]?.loan ?? denials.loan };
}
