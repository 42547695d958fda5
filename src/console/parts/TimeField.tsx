import { fromLocalInput, toLocalInput } from "../words/time.js";
import type { FieldProps } from "./field-notes.js";
import { useTyping } from "./settling.js";
import { TextField } from "./TextField.js";

interface Props extends FieldProps {
  readonly instant: string | undefined;
  readonly onChange: (instant: string | undefined) => void;
}

/** An instant, entered in the viewer's zone. */
export function TimeField({ instant, onChange, ...field }: Props) {
  const typing = useTyping(instant ? toLocalInput(instant) : "", (text) => {
    onChange(fromLocalInput(text));
  });
  return <TextField type="datetime-local" {...field} {...typing} />;
}
