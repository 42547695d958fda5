import { Search } from "lucide-react";
import { Input, SearchField as AriaSearchField } from "react-aria-components";
import { useTyping } from "./settling.js";

interface Props {
  readonly label: string;
  readonly value: string | undefined;
  /** Called at a pause in the typing. */
  readonly onChange: (value: string) => void;
}

export function SearchField({ label, value = "", onChange }: Props) {
  return (
    <AriaSearchField className="search" aria-label={label} {...useTyping(value, onChange)}>
      <Search />
      <Input className="input" placeholder={label} />
    </AriaSearchField>
  );
}
