import { type CsvOptions, formatProblem, importCsv, jsonPieces } from "../../src/policy/import/index.js";

type Table = string | Buffer;

/** Imports tables named 1.csv, 2.csv and so on. `problems` are the lines that the command would print. */
export function importTables(tables: Table | Table[], options: CsvOptions = {}) {
  const files = [tables].flat().map((table, index) => ({ name: `${index + 1}.csv`, bytes: Buffer.from(table) }));
  const { sections, problems } = importCsv(files, options);
  return {
    sections,
    policy: sections && JSON.parse([...jsonPieces(sections)].join("")),
    problems: problems.map(formatProblem),
    /** Each problem as `severity line:column`. */
    places: problems.map(({ severity, line, column }) => `${severity} ${line}:${column}`),
  };
}
