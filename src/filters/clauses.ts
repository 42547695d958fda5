import { compileResidue, LocumError, pathFault, quote, type Region } from "../model/index.js";

/** What a filter needs of a clause, whether it came from the library or from GraphQL. */
export interface Clause {
  readonly scope: string | null;
  readonly exceptScopes: readonly string[];
  readonly condition: string | null;
}

export interface SoundClause extends Region {
  readonly condition: { readonly text: string; readonly isTrueOf: ReturnType<typeof compileResidue> } | null;
}

export function invalid(message: string): LocumError {
  return new LocumError("INVALID", message);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function scopeOf(value: unknown): string {
  if (typeof value !== "string") throw invalid("A clause's scopes must be strings.");
  const fault = pathFault(value);
  if (fault !== undefined) throw invalid(`The scope ${quote(value)} ${fault}.`);
  return value.normalize("NFC");
}

function conditionOf(text: unknown): SoundClause["condition"] {
  if (typeof text !== "string") throw invalid("A clause's `condition` must be a string or null.");
  try {
    return { text, isTrueOf: compileResidue(text) };
  } catch (cause) {
    const [reason = ""] = cause instanceof Error ? cause.message.split("\n") : [];
    throw new LocumError("INVALID", `A clause's condition is not CEL over \`resource\`: ${reason}`, { cause });
  }
}

/** A field that a GraphQL query left out must not pass for one that restricts nothing. */
export function soundClauses(clauses: unknown): SoundClause[] {
  if (!Array.isArray(clauses)) throw invalid("The clauses must be a list, as `whereCan` gives it.");
  return Array.from(clauses, (clause: unknown) => {
    if (!isRecord(clause)) throw invalid("Each clause must be an object.");
    const { scope, exceptScopes, condition } = clause;
    if (scope === undefined || condition === undefined || !Array.isArray(exceptScopes)) {
      throw invalid(
        "Each clause needs `scope`, a list of `exceptScopes` and `condition`; ask `whereCan` for all three.",
      );
    }
    return {
      scope: scope === null ? null : scopeOf(scope),
      exceptScopes: Array.from(exceptScopes, scopeOf),
      condition: condition === null ? null : conditionOf(condition),
    };
  });
}
