import { useId } from "react";
import { useFieldNotes, type FieldProps } from "./field-notes.js";

interface Props<Value> extends FieldProps {
  readonly value: Value;
  readonly options: readonly { value: Value; name: string; note?: string }[];
  readonly onChange: (value: Value) => void;
  readonly look?: "cards" | "pills";
}

/** One of a few. */
export function Choices<Value extends string>({
  label,
  value,
  options,
  onChange,
  look = "pills",
  ...field
}: Props<Value>) {
  const group = useId();
  const { notes, isInvalid, describedBy } = useFieldNotes(field);
  return (
    <fieldset className="field" role="radiogroup" aria-invalid={isInvalid} aria-describedby={describedBy}>
      <legend>{label}</legend>
      <div className={`choices ${look}`}>
        {options.map((option) => (
          <label key={option.value}>
            <input
              type="radio"
              name={group}
              checked={option.value === value}
              onChange={() => {
                onChange(option.value);
              }}
            />
            <span className="two-lines">
              <span>{option.name}</span>
              {option.note && <small>{option.note}</small>}
            </span>
          </label>
        ))}
      </div>
      {notes}
    </fieldset>
  );
}
