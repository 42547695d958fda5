import { X } from "lucide-react";
import { nameOf, type Named } from "../words/names.js";
import { Button } from "./Button.js";
import type { FieldProps } from "./field-notes.js";
import { Picker, type Found } from "./Picker.js";

interface Props extends FieldProps {
  readonly values: readonly Named[];
  readonly onChange: (values: Named[]) => void;
  readonly useFound: (search: string, enabled: boolean) => Found<Named>;
  readonly placeholder?: string;
}

export function ManyPicker({ values, onChange, ...picker }: Props) {
  const without = ({ id }: Named) => values.filter((each) => each.id !== id);
  return (
    <div className="field">
      <Picker
        {...picker}
        value={undefined}
        onChange={(item) => {
          if (item) onChange([...without(item), item]);
        }}
      />
      {values.length > 0 && (
        <div className="actions">
          {values.map((value) => (
            <Button
              key={value.id}
              aria-label={`Remove ${nameOf(value)}`}
              onPress={() => {
                onChange(without(value));
              }}
            >
              {nameOf(value)} <X />
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
