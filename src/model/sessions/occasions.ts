import type { Change } from "../state/change.js";
import type { Activation, Occasion, Session } from "./records.js";

type Stated = Activation & { readonly occasion: Occasion };

function statedOnlyIn(session: Session | null, other: Session | null): Stated[] {
  return (session?.activations ?? []).filter(
    (each): each is Stated => each.occasion !== undefined && !other?.activations.some(({ key }) => key === each.key),
  );
}

/** The activations with a reason that a change began and ended. They are the trail of breaking glass. */
export function occasionsIn({ before, after }: Change<"sessions">): Record<"begun" | "ended", Stated[]> {
  return { begun: statedOnlyIn(after, before), ended: statedOnlyIn(before, after) };
}
