import { formatProblem, jsonPieces } from "../../src/policy/import/index.js";

/** Imports files, given by their names. `problems` are the lines that the command would print. */
export async function importWith(importer, texts: Record<string, string | object>, options = {}) {
  const files = Object.entries(texts).map(([name, text]) => ({
    name,
    bytes: Buffer.from(typeof text === "string" ? text : JSON.stringify(text, null, 1)),
  }));
  const { sections, problems } = await importer(files, options);
  const having = (wanted: string) => problems.filter(({ severity }) => severity === wanted).map(formatProblem);
  return {
    policy: sections && JSON.parse([...jsonPieces(sections)].join("")),
    errors: having("error"),
    losses: having("loss"),
    notes: having("note"),
  };
}
