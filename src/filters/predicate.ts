import { isIn, jsonFault, MODEL_LIMITS, pathFault, type JsonObject } from "../model/index.js";
import { invalid, isRecord, soundClauses, type Clause } from "./clauses.js";

/** As a check takes one. */
export interface Resource {
  readonly id?: string | null | undefined;
  readonly attrs?: JsonObject | null | undefined;
}

/** The size of `attrs` is the tenant's to limit, and it is not known here. */
const ANY_SIZE = { ...MODEL_LIMITS, jsonBytes: Infinity, jsonDepth: 1_000 };

/** Tells the resources that `check` would allow, given the clauses of `whereCan`. An id that is no path is not allowed. */
export function clausesToPredicate(clauses: readonly Clause[]): (resource: Resource) => boolean {
  const sound = soundClauses(clauses);
  return (resource: unknown) => {
    // A bare row would have no attrs, and so pass `!has(resource.attrs.secret)`.
    if (!isRecord(resource) || Object.keys(resource).some((key) => key !== "id" && key !== "attrs")) {
      throw invalid("A resource is an object with `id` and `attrs`, and nothing else.");
    }
    const [given, attrs] = [resource.id ?? null, resource.attrs ?? {}];
    if (given !== null && typeof given !== "string") throw invalid("`resource.id` must be text.");
    const fault = jsonFault(attrs, ANY_SIZE);
    if (fault) throw invalid(`\`resource.attrs\` ${fault.message}.`);
    const id = given?.normalize("NFC") ?? null;
    if (id !== null && pathFault(id) !== undefined) return false;
    const seen = { id, attrs: attrs as JsonObject };
    return sound.some((clause) => isIn(clause, id) && (clause.condition?.isTrueOf(seen) ?? true));
  };
}
