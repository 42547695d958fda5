import { useState } from "react";
import { useAnswer } from "../api/asking.js";
import { Choices } from "../parts/Choices.js";
import { SearchField } from "../parts/SearchField.js";
import { itemsOf } from "../words/grants.js";
import { TEMPLATES, type Template } from "./operations.js";

const MOST_SHOWN = 5;

/** A template that was learnt has no name. */
export const titleOf = (template: Template) => template.name ?? (itemsOf(template) || template.id);

interface Props {
  readonly id: string | undefined;
  /** Undefined until the one with that id has been found. */
  readonly chosen: Template | undefined;
  readonly onChoose: (id: string) => void;
}

/** The most used come first. Where there are none, it takes no room. */
export function TemplateChoice({ id, chosen, onChoose }: Props) {
  const [search, setSearch] = useState<string>();
  const found = useAnswer(TEMPLATES, { search, first: MOST_SHOWN + 1 }, { keepsLast: true }).data?.templates ?? [];
  if (found.length === 0 && search === undefined && id === undefined) return null;
  const some = found.slice(0, MOST_SHOWN);
  const shown = chosen && !some.some((each) => each.id === id) ? [chosen, ...some] : some;
  return (
    <div className="templates">
      <Choices
        label="Start from"
        value={id ?? ""}
        onChange={onChoose}
        options={[
          { value: "", name: "A blank form" },
          ...shown.map((each) => ({ value: each.id, name: titleOf(each) })),
        ]}
      />
      {(found.length > MOST_SHOWN || search !== undefined) && (
        <SearchField label="Search templates" value={search} onChange={setSearch} />
      )}
    </div>
  );
}
