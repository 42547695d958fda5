import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { visit } from "yaml";
import { parse, pathThrough } from "./document.js";
import { keysAt, shapesAt } from "./schema.js";

/** Stands where the cursor is while the text is parsed. It is of a private range, so no policy has it. */
const CURSOR = "\uE000";

function placeOfCursor(text: string) {
  let found: { path: string[]; isKey: boolean } | undefined;
  visit(parse(text), {
    Scalar(role, { value }, ancestors) {
      if (typeof value !== "string" || !value.includes(CURSOR)) return undefined;
      const path = pathThrough(ancestors);
      found = { path: role === "key" ? path.slice(0, -1) : path, isKey: role === "key" };
      return visit.BREAK;
    },
  });
  return found;
}

function valuesAt(path: readonly string[]): Completion[] {
  return shapesAt(path).flatMap(({ type = [], enum: values, enumDescriptions = [] }) => {
    const types = [type].flat();
    const words = values ?? (types.includes("boolean") && !types.includes("string") ? ["true", "false"] : []);
    return words.flatMap((word, index) =>
      typeof word === "string" ? { label: word, info: enumDescriptions[index] } : [],
    );
  });
}

/** Offers the keys and the fixed values that the policy's JSON Schema allows at the cursor. */
export function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const from = context.matchBefore(/\w*/)?.from ?? pos;
  if (from === pos && !explicit) return null;
  const line = state.doc.lineAt(pos);
  const isAlone = state.sliceDoc(line.from, from).trim() === "" && pos === line.to;
  const place = placeOfCursor(state.sliceDoc(0, from) + CURSOR + (isAlone ? ":" : "") + state.sliceDoc(pos));
  if (!place) return null;
  const hasColon = /^\w*:/.test(state.sliceDoc(pos, line.to));
  const options = place.isKey
    ? keysAt(place.path).map(([label, { description }]) => ({
        label,
        apply: hasColon ? label : `${label}: `,
        info: description,
      }))
    : valuesAt(place.path);
  return { from, options, validFor: /^\w*$/ };
}
