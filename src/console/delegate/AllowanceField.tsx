import { TextField } from "../parts/TextField.js";
import { Tick } from "../parts/Tick.js";
import type { Filling } from "./draft.js";

export function AllowanceField({
  draft: { allowance },
  change,
  refusalsOf,
  label = "Set an allowance",
}: Filling & { label?: string }) {
  return (
    <div className="stack tight">
      <Tick
        label={label}
        isTicked={allowance !== undefined}
        onChange={(is) => {
          change({ allowance: is ? { uses: "", amount: "" } : undefined });
        }}
        refusals={refusalsOf("allowance")}
      />
      {allowance && (
        <fieldset className="parts stack tight" aria-label="The allowance">
          <div className="side-by-side">
            <TextField
              label="At most this many uses"
              placeholder="No limit"
              inputMode="numeric"
              value={allowance.uses}
              onChange={(uses) => {
                change({ allowance: { ...allowance, uses } });
              }}
            />
            <TextField
              label="At most this amount, in all"
              placeholder="No limit"
              inputMode="decimal"
              value={allowance.amount}
              onChange={(amount) => {
                change({ allowance: { ...allowance, amount } });
              }}
            />
          </div>
          <p className="hint">Anyone to whom it is passed on draws on the same allowance.</p>
        </fieldset>
      )}
    </div>
  );
}
