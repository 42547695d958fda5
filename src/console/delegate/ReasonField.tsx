import { TextField } from "../parts/TextField.js";
import type { Filling } from "./draft.js";

export function ReasonField({
  draft,
  change,
  refusalsOf,
  isRequired = false,
  placeholder = "On holiday",
}: Filling & { isRequired?: boolean; placeholder?: string }) {
  const refusals = refusalsOf("reason");
  return (
    <TextField
      label={isRequired || refusals.length > 0 ? "Reason" : "Reason (optional)"}
      placeholder={placeholder}
      value={draft.reason}
      onChange={(reason) => {
        change({ reason });
      }}
      refusals={refusals}
    />
  );
}
