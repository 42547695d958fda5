import { fill, parseTerm } from "../../model/index.js";
import { soundClauses, type Clause } from "../clauses.js";
import { Columns, type SqlOptions } from "./columns.js";
import { Translation } from "./condition.js";
import { Parameters, type Parameter } from "./parameters.js";
import { joined } from "./value.js";

/** In the shape that `pg` takes a query in. */
export interface SqlFilter {
  /** One expression, which can stand beside `AND` and `OR` as it is. For a row that is not allowed it is FALSE or NULL. */
  text: string;
  values: Parameter[];
}

/** What `pathFault` refuses. Without this `eu/../us` would count as being in `eu`. */
const NO_PATH = "(^|/)[.]{0,2}(/|$)|[\u0001-\u001f\u007f-\u009f]";

/** A range, not LIKE: it has no wildcards, and an index serves it. The character after "/" is "0". */
function inScope(id: string, scope: string, parameters: Parameters): string {
  const text = parameters.text(scope);
  return `(${id} = ${text} OR (${id} >= ${text} || '/' AND ${id} < ${text} || '0'))`;
}

/**
 * A PostgreSQL condition that selects exactly the rows that `check` would allow, given the clauses of `whereCan`.
 * Throws UNTRANSLATABLE rather than select any other.
 */
export function clausesToSql(clauses: readonly Clause[], options: SqlOptions): SqlFilter {
  const columns = new Columns(options);
  const { id } = columns;
  const parameters = new Parameters();
  const ways = soundClauses(clauses).map(({ scope, exceptScopes, condition }) => {
    // Filling in nothing turns `-1` and `timestamp("…")` into the values that they are.
    const residue = condition && fill(parseTerm(condition.text), {}, () => false);
    return joined("AND", [
      scope === null ? "TRUE" : inScope(id, scope, parameters),
      ...exceptScopes.map((except) => `(NOT ${inScope(id, except, parameters)})`),
      residue ? new Translation(columns, parameters).test(residue) : "TRUE",
    ]);
  });
  const isPath = `((${id} ~ ${parameters.text(NO_PATH)}) IS NOT TRUE)`;
  return parameters.finish(joined("AND", [joined("OR", ways), isPath]), columns.firstParameter);
}
