import { Tick } from "../parts/Tick.js";
import type { Editing } from "./draft.js";

export function PassingOnField({ draft, option, change, refusalsOf }: Editing) {
  const refusals = refusalsOf("furtherSteps");
  const isTicked = draft.furtherSteps !== "0";
  if (option.maxFurtherSteps === 0 && !isTicked && refusals.length === 0) return null;
  return (
    <Tick
      label="They may pass it on to someone else"
      isTicked={isTicked}
      onChange={(is) => {
        change({ furtherSteps: is ? "1" : "0" });
      }}
      refusals={refusals}
    />
  );
}
