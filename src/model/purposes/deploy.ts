import type { Sections } from "../deploying/document.js";
import { wholeEntries } from "../deploying/put-entries.js";
import { invalidAt } from "../input/faults.js";
import type { Refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import { listIds, quote } from "../words.js";
import { each, flatMapped, type Work } from "../work.js";
import type { Write } from "../write.js";
import { isCoarser } from "./levels.js";

function impliedWarning({ catalogue, disclosures }: State, permission: string): string[] {
  const implying = catalogue.permissions.idsOf(catalogue.permissions.takenWith([permission]));
  const open = implying.filter((id) => disclosures.where("permission", id).length === 0);
  if (open.length === 0) return [];
  return [
    `${quote(permission)} needs a purpose, but no disclosure names ${listIds(open)}, by which it is implied; a check of that needs none.`,
  ];
}

/** Puts a document's purposes and disclosures into the draft, and gives the faults that lie within one entry. */
export function* putPurposes({ draft, state, warnings }: Write, sections: Sections): Work<Refusal[]> {
  const disclosures = wholeEntries(sections.disclosures);
  yield* each(disclosures, ({ id, whole }) => {
    draft.put("disclosures", { id, ...whole });
    if (isCoarser(whole.level, whole.usefulUpTo))
      warnings.push(`Disclosure ${quote(id)} has a \`level\` coarser than its \`usefulUpTo\`, so it never allows.`);
  });
  yield* each(new Set(disclosures.map(({ whole }) => whole.permission)), (permission) => {
    warnings.push(...impliedWarning(state, permission));
  });
  return yield* flatMapped(wholeEntries(sections.purposes), ({ id, path, whole }) => {
    draft.put("purposes", { id, ...whole });
    return whole.allOf.length > 0 && whole.oneOf.length > 0
      ? [invalidAt([...path, "oneOf"], "cannot stand beside `allOf`; make the choice a purpose of its own")]
      : [];
  });
}
