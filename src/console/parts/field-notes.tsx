import { useId } from "react";
import type { Refusal } from "../api/fragments.js";
import { Refusals } from "./Refusals.js";

export interface FieldProps {
  readonly label: string;
  readonly hint?: string;
  readonly refusals?: readonly Refusal[];
  /** A fault that was found without asking the server. */
  readonly fault?: string;
}

/** What stands below a field, and the attributes that tie it to the field for a screen reader. */
export function useFieldNotes({ hint, refusals = [], fault }: Omit<FieldProps, "label">) {
  const id = useId();
  const isInvalid = refusals.length > 0 || fault !== undefined;
  const notes = (hint !== undefined || isInvalid) && (
    <div id={id} className="field-notes">
      {hint && <p className="hint">{hint}</p>}
      {fault && (
        <p className="fault" role="alert">
          {fault}
        </p>
      )}
      <Refusals refusals={refusals} />
    </div>
  );
  return { notes, isInvalid, describedBy: notes ? id : undefined };
}
