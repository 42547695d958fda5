import { ChevronDown } from "lucide-react";
import { useState } from "react";
import { Button, ComboBox, Input, Label, ListBox, ListBoxItem, Popover } from "react-aria-components";
import { nameOf, type Named } from "../words/names.js";
import { useFieldNotes, type FieldProps } from "./field-notes.js";
import { useSettled } from "./settling.js";

export interface Pick extends Named {
  /** Tells it from the others, if its id does not. */
  readonly key?: string;
  readonly note?: string;
}

export interface Found<Item> {
  readonly items: readonly Item[] | undefined;
  readonly error: Error | null;
  readonly isSearching: boolean;
}

interface Props<Item> extends FieldProps {
  readonly value: Item | undefined;
  readonly onChange: (item: Item | undefined) => void;
  /** A hook that searches on the server. */
  readonly useFound: (search: string, enabled: boolean) => Found<Item>;
  readonly placeholder?: string;
  readonly autoFocus?: boolean;
}

export const keyOf = (item: Pick) => item.key ?? item.id;

/** One thing out of any number, found by typing a part of its name. */
export function Picker<Item extends Pick>({
  label,
  value,
  onChange,
  useFound,
  placeholder,
  autoFocus,
  ...field
}: Props<Item>) {
  const { notes, isInvalid, describedBy } = useFieldNotes(field);
  const [typed, setTyped] = useState<string>();
  const [picked, setPicked] = useState<Item>();
  // A value from the address gets its name a moment later, and a change of the text would open the list again.
  const shown = value && picked && keyOf(value) === keyOf(picked) ? picked : value;
  const [isFocused, setFocused] = useState(false);
  const search = typed?.trim() ?? "";
  const settled = useSettled(search);
  const { items: found, error, isSearching } = useFound(settled, isFocused);
  const isBehind = isSearching || settled !== search;
  // Until the server has caught up, someone who types fast must not be offered the wrong person.
  const items = found?.filter(
    ({ id, name }) => !isBehind || [id, name].some((text) => text?.toLowerCase().includes(search.toLowerCase())),
  );
  const nothing = error?.message ?? (isBehind ? "Searching…" : "Nothing matches. Try a part of the name.");
  return (
    <ComboBox
      className="field"
      validationBehavior="aria"
      allowsEmptyCollection
      autoFocus={autoFocus}
      aria-describedby={describedBy}
      isInvalid={isInvalid}
      items={items ?? []}
      value={value ? keyOf(value) : null}
      inputValue={typed ?? (shown ? nameOf(shown) : "")}
      onFocusChange={setFocused}
      onInputChange={(text) => {
        setTyped(text);
        if (text === "" && value) onChange(undefined);
      }}
      onChange={(key) => {
        const item = items?.find((each) => keyOf(each) === key);
        setTyped(undefined);
        if (!item) return;
        setPicked(item);
        onChange(item);
      }}
    >
      <Label>{label}</Label>
      <div className="with-icon">
        <Input className="input" placeholder={placeholder ?? "Type to search"} />
        <Button>
          <ChevronDown />
        </Button>
      </div>
      {notes}
      <Popover className="popover as-wide">
        <ListBox<Item> className="options" renderEmptyState={() => <p className="option muted">{nothing}</p>}>
          {(item) => (
            <ListBoxItem className="option" id={keyOf(item)} textValue={nameOf(item)}>
              <span>{nameOf(item)}</span>
              <small>{item.note ?? (item.name ? item.id : "")}</small>
            </ListBoxItem>
          )}
        </ListBox>
      </Popover>
    </ComboBox>
  );
}
