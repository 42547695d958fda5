import { Input, Label, TextField as AriaTextField } from "react-aria-components";
import { useFieldNotes, type FieldProps } from "./field-notes.js";

interface Props extends FieldProps {
  readonly value: string;
  readonly onChange: (value: string) => void;
  readonly onBlur?: () => void;
  readonly type?: "text" | "password" | "number" | "time" | "datetime-local";
  readonly inputMode?: "numeric" | "decimal";
  readonly placeholder?: string;
  readonly isCode?: boolean;
}

export function TextField({ label, value, onChange, onBlur, type, inputMode, placeholder, isCode, ...field }: Props) {
  const { notes, isInvalid, describedBy } = useFieldNotes(field);
  return (
    <AriaTextField
      className="field"
      validationBehavior="aria"
      aria-describedby={describedBy}
      autoComplete="off"
      {...{ value, onChange, onBlur, type, inputMode, isInvalid }}
    >
      <Label>{label}</Label>
      <Input className={isCode ? "input code" : "input"} placeholder={placeholder} spellCheck={!isCode} />
      {notes}
    </AriaTextField>
  );
}
