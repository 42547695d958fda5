import { exists, named, namedItems } from "../catalogue/names.js";
import { shapeFaults } from "../delegating/delegate.js";
import { anyone } from "../delegating/inquiry.js";
import type { Sections } from "../deploying/document.js";
import { patternExpander } from "../deploying/patterns.js";
import { wholeEntries } from "../deploying/put-entries.js";
import { invalidAt } from "../input/faults.js";
import { placed, type Refusal } from "../refusal.js";
import { each, flatMapped, type Work } from "../work.js";
import type { Write } from "../write.js";
import { predefinedWith } from "./learning.js";
import { LEARNT_PREFIX, type TemplateUse } from "./records.js";
import { requestOf, termsOf } from "./terms.js";

function* dropOutdated({ draft, state }: Write): Work {
  const bearing = ["templates", "settings", "roles", "abilities", "permissions"] as const;
  if (bearing.every((table) => state[table] === draft.base[table])) return;
  const stays = ({ id, learnt }: TemplateUse) => {
    if (learnt === null) return state.templates.has(id);
    const names = [...namedItems(learnt), ...named("permissions", learnt.except)];
    const isWhole = names.every((name) => exists(state, name.table, name.id));
    return state.settings.has("learnTemplates") && isWhole && !predefinedWith(state, learnt);
  };
  yield* each(state.templateUses.all(), (use) => {
    if (!stays(use)) draft.remove("templateUses", use.id);
  });
}

/** Puts a document's templates into the draft, and gives the faults that lie within one entry. */
export function* putTemplates(write: Write, sections: Sections): Work<Refusal[]> {
  const { draft, state, limits, warnings } = write;
  const expand = patternExpander(state, warnings);
  const faults = yield* flatMapped(wholeEntries(sections.templates), ({ id, path, whole }) => {
    const { name, description, ...given } = whole;
    const set = { ...given, permissions: [...expand(given.permissions)], except: [...expand(given.except)] };
    draft.put("templates", { id, name, description, terms: termsOf(set, limits) });
    if (id.startsWith(LEARNT_PREFIX))
      return [invalidAt(path, `begins with ${LEARNT_PREFIX}, which is kept for templates that are learnt`)];
    const request = { ...requestOf({}, limits), ...set, to: [anyone()] };
    return placed(shapeFaults(request), (field) => [...path, ...field]);
  });
  yield* dropOutdated(write);
  return faults;
}
