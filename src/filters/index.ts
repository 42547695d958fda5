export { clausesToPredicate } from "./predicate.js";
export type { SqlColumn, SqlOptions } from "./sql/columns.js";
export { clausesToSql, type SqlFilter } from "./sql/where.js";
