export { type CsvOptions, importCsv } from "./csv/index.js";
export { columnsProblem } from "./csv/columns.js";
export { isTimeZone } from "./csv/dates.js";
export type { Sections } from "./document.js";
export { formatProblem, type Problem } from "./problems.js";
export { isEncoding, type SourceFile } from "./text.js";
export { jsonPieces, yamlPieces } from "./write.js";
