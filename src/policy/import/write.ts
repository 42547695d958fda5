import { Document } from "yaml";
import type { Sections } from "./document.js";

const FORMAT = 1;

/** Quotes whatever either version of YAML would read as something other than text, such as `007`, `no` or a date. */
const YAML_OPTIONS = { compat: "yaml-1.1", aliasDuplicateObjects: false };

/** The document in pieces, an entry at a time, so that a large policy is never in memory as a syntax tree. */
export function* yamlPieces(sections: Sections): Generator<string> {
  yield `locum: ${FORMAT}\n`;
  const document = new Document(null, YAML_OPTIONS);
  for (const [name, entries] of sections) {
    yield `${name}:\n`;
    for (const entry of entries) {
      document.contents = document.createNode(new Map([entry]), YAML_OPTIONS);
      yield document.toString({ lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true }).replace(/[^\n]+/g, "  $&");
    }
  }
}

export function* jsonPieces(sections: Sections): Generator<string> {
  yield `{\n  "locum": ${FORMAT}`;
  for (const [name, entries] of sections) {
    let before = `,\n  "${name}": {`;
    for (const [id, entry] of entries) {
      yield `${before}\n    ${JSON.stringify(id)}: ${JSON.stringify(entry, null, 2).replaceAll("\n", "\n    ")}`;
      before = ",";
    }
    yield "\n  }";
  }
  yield "\n}\n";
}
