import Papa from "papaparse";
import { ask } from "../api/client.js";
import { EVENTS, type Event, type Wanted } from "./operations.js";
import { sentenceOf } from "./sentences.js";

const MOST_EXPORTED = 50_000;

/** A spreadsheet would run such a cell as a formula. It gets a ' in front. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

const COLUMNS: Record<string, (event: Event) => string | null | undefined> = {
  time: ({ at }) => at,
  actor: ({ actor }) => actor?.id,
  actorName: ({ actor }) => actor?.name,
  actedAs: ({ actedAs }) => actedAs?.id,
  command: ({ command }) => command,
  outcome: ({ refusals }) => (refusals.length > 0 ? "refused" : "done"),
  sentence: sentenceOf,
  summary: ({ summary }) => summary,
  reason: ({ created }) => created[0]?.reason,
  refusals: ({ refusals }) => refusals.map(({ code, message }) => `${code}: ${message}`).join("\n"),
  revision: ({ revision }) => revision,
};

/** Saves the events that match, newest first. */
export async function exportEvents(wanted: Wanted, onProgress: (count: number) => void, signal: AbortSignal) {
  const data: unknown[][] = [];
  let page: { hasNextPage: boolean; endCursor: string | null } = { hasNextPage: true, endCursor: null };
  while (page.hasNextPage && data.length < MOST_EXPORTED) {
    const { events } = await ask(
      EVENTS,
      { ...wanted, first: Math.min(200, MOST_EXPORTED - data.length), after: page.endCursor },
      signal,
    );
    data.push(...events.nodes.map((event) => Object.values(COLUMNS).map((cellOf) => cellOf(event) ?? "")));
    page = events.pageInfo;
    onProgress(data.length);
  }
  const text = Papa.unparse({ fields: Object.keys(COLUMNS), data }, { quotes: true, escapeFormulae: FORMULA });
  // Without the mark, Excel does not read it as UTF-8.
  const href = URL.createObjectURL(new Blob(["\uFEFF", text], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: "locum-log.csv" }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
  return { count: data.length, isCut: page.hasNextPage };
}
