import type { Name } from "../catalogue/names.js";
import { namedInTerms } from "../delegating/delegate.js";
import type { Mentioning } from "../deploying/mentions.js";
import { delegationTerms } from "../input/delegate-input.js";
import { optional, type Fields } from "../input/fields.js";
import type { Template } from "./records.js";

export function templateShape(f: Fields) {
  return {
    name: optional(f.note).describe("What people call it."),
    description: optional(f.note).describe("What it is for."),
    ...delegationTerms(f),
  };
}

/** Of an entry, or of a stored template. */
export function mentionsOfTemplate(template: Mentioning<"templates"> | Template): Name[][] {
  return namedInTerms("terms" in template ? template.terms : template);
}
