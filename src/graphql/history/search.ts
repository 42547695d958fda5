import { isOfGrant, summaryOf, type Entry } from "../../engine/history/index.js";
import { textsIn } from "../grants/lists.js";
import { matching } from "../schema/search.js";
import type { Reading } from "./event.js";

export const SEARCH =
  "Keeps the events that hold this text, in any case: in the summary, the command, the actor's name, or the people, items, scope or reason of a grant that they made, changed or ended.";

/** Undefined if nothing is searched for. It looks only at what the reader could read, or it would be a way to ask about the rest. */
export function matchingEvents(search: string | null | undefined, { reader, view }: Reading) {
  const inTexts = matching(search, (texts: readonly (string | null | undefined)[]) => texts);
  const inGrant = matching(search, textsIn(view));
  if (!inTexts || !inGrant) return undefined;
  const nameOf = (user: string | null) => (user === null ? null : view.snapshot.state.users.get(user)?.name);
  return async (entry: Entry): Promise<boolean> => {
    if (inTexts([entry.command, nameOf(entry.actor), nameOf(entry.actedAs)])) return true;
    for await (const part of reader.changes(entry)) {
      if (part.filter(isOfGrant).some(({ after }) => inGrant(after))) return true;
    }
    return inTexts([await summaryOf(entry, reader)]);
  };
}
