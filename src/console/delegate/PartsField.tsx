import { useState } from "react";
import { useAnswer } from "../api/asking.js";
import { Answered } from "../parts/Answered.js";
import { useFieldNotes } from "../parts/field-notes.js";
import { SearchField } from "../parts/SearchField.js";
import { Tick } from "../parts/Tick.js";
import { byName, nameOf } from "../words/names.js";
import type { Editing, Part } from "./draft.js";
import { PARTS } from "./operations.js";

const KINDS = { permissions: "", abilities: " (a set)", roles: " (a role)" };
const MOST_SHOWN = 12;

const isSame = (a: Part) => (b: Part) => a.kind === b.kind && a.id === b.id;

export function PartsField({ draft: { parts = [] }, option, change, refusalsOf }: Editing) {
  const [search, setSearch] = useState<string>();
  const query = useAnswer(PARTS, { search }, { keepsLast: true });
  const { notes, describedBy } = useFieldNotes({ refusals: refusalsOf("what") });
  const offered = query.data?.delegationOptions.find(
    ({ rule, source }) => rule === option.rule && source.id === option.source.id,
  );
  const kinds = Object.keys(KINDS) as Part["kind"][];
  const found = kinds.flatMap(
    (kind) =>
      offered?.[kind]
        .slice(0, MOST_SHOWN)
        .sort(byName)
        .map((item) => ({ ...item, kind })) ?? [],
  );
  const goesOn = kinds.some((kind) => (offered?.[kind].length ?? 0) > MOST_SHOWN);
  // What is ticked stays in view, whatever is searched for.
  const shown = [...parts.filter((part) => !found.some(isSame(part))), ...found];
  return (
    <fieldset className="parts stack tight" aria-label="The parts to lend" aria-describedby={describedBy}>
      {(goesOn || search !== undefined) && <SearchField label="Search the parts" value={search} onChange={setSearch} />}
      <Answered query={query}>
        {() => (
          <div className="side-by-side ticks">
            {shown.map((part) => (
              <Tick
                key={`${part.kind}:${part.id}`}
                label={nameOf(part) + KINDS[part.kind]}
                isTicked={parts.some(isSame(part))}
                onChange={(is) => {
                  change({ parts: is ? [...parts, part] : parts.filter((each) => !isSame(part)(each)) });
                }}
              />
            ))}
          </div>
        )}
      </Answered>
      {offered && found.length === 0 && <p className="hint">Nothing matches. Try another word.</p>}
      {goesOn && <p className="hint">There are more. Search to find them.</p>}
      {notes}
    </fieldset>
  );
}
