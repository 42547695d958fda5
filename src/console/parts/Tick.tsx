import { useFieldNotes, type FieldProps } from "./field-notes.js";

interface Props extends FieldProps {
  readonly isTicked: boolean;
  readonly onChange: (isTicked: boolean) => void;
}

export function Tick({ label, isTicked, onChange, ...field }: Props) {
  const { notes, isInvalid, describedBy } = useFieldNotes(field);
  return (
    <div className="tick">
      <label>
        <input
          type="checkbox"
          checked={isTicked}
          aria-invalid={isInvalid}
          aria-describedby={describedBy}
          onChange={({ target }) => {
            onChange(target.checked);
          }}
        />
        {label}
      </label>
      {notes}
    </div>
  );
}
