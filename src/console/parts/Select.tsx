import { ChevronDown } from "lucide-react";
import { useId } from "react";
import { useFieldNotes, type FieldProps } from "./field-notes.js";

interface Props<Value> extends FieldProps {
  readonly value: Value;
  readonly options: readonly (readonly [value: Value, name: string])[];
  readonly onChange: (value: Value) => void;
}

export function Select<Value extends string>({ label, value, options, onChange, ...field }: Props<Value>) {
  const id = useId();
  const { notes, isInvalid, describedBy } = useFieldNotes(field);
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="with-icon">
        <select
          id={id}
          className="input"
          value={value}
          aria-invalid={isInvalid}
          aria-describedby={describedBy}
          onChange={({ target }) => {
            onChange(target.value as Value);
          }}
        >
          {options.map(([each, name]) => (
            <option key={each} value={each}>
              {name}
            </option>
          ))}
        </select>
        <ChevronDown />
      </div>
      {notes}
    </div>
  );
}
