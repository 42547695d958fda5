import { X } from "lucide-react";
import { useState } from "react";
import { nameOf } from "../words/names.js";
import { Button } from "./Button.js";
import type { FieldProps } from "./field-notes.js";
import { keyOf, Picker, type Found, type Pick } from "./Picker.js";

interface Props<Item> extends FieldProps {
  readonly values: readonly Item[];
  readonly onChange: (values: Item[]) => void;
  readonly useFound: (search: string, enabled: boolean) => Found<Item>;
  readonly placeholder?: string;
}

export function ManyPicker<Item extends Pick>({ values, onChange, ...picker }: Props<Item>) {
  // Each pick starts a new picker: one that is merely emptied opens its list again, over the rest of the form.
  const [picks, setPicks] = useState(0);
  const without = (item: Item) => values.filter((each) => keyOf(each) !== keyOf(item));
  return (
    <div className="field">
      <Picker
        key={picks}
        {...picker}
        autoFocus={picks > 0}
        value={undefined}
        onChange={(item) => {
          if (!item) return;
          setPicks(picks + 1);
          onChange([...without(item), item]);
        }}
      />
      {values.length > 0 && (
        <div className="actions chips">
          {values.map((value) => (
            <Button
              key={keyOf(value)}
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
