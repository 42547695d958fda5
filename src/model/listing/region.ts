import { print } from "../expression/print.js";
import type { Term } from "../expression/term.js";
import { covers, restricts } from "../grants/scope.js";

/** The resources at or below a scope, less those at or below some others. */
export interface Region {
  readonly scope: string | null;
  readonly exceptScopes: readonly string[];
}

export function isIn({ scope, exceptScopes }: Region, resource: string | null): boolean {
  return covers(scope, resource) && !exceptScopes.some((except) => restricts(except, resource));
}

const isId = (operand: Term | undefined) => operand?.op === "field" && print(operand) === "resource.id";

/** The only ids of which a residue can be true. Undefined if it does not list them. */
export function idsAllowedBy({ op, args }: Term): unknown[] | undefined {
  if (op === "&&")
    return args.map(idsAllowedBy).reduce((a, b) => (a && b ? a.filter((id) => b.includes(id)) : (a ?? b)));
  if (op === "||") return args.map(idsAllowedBy).reduce((a, b) => a && b && [...a, ...b]);
  const constant = args.find((each) => each.op === "value");
  if (op === "==" && constant && args.some(isId)) return [constant.value];
  return op === "in" && isId(args[0]) && Array.isArray(constant?.value) ? constant.value : undefined;
}

/** False if a residue is false, or asks for ids that lie outside the region. */
export function canBeIn(region: Region, residue: Term): boolean {
  const { op, name, args } = residue;
  const ids = idsAllowedBy(residue);
  if (ids && !ids.some((id) => typeof id === "string" && isIn(region, id))) return false;
  if (op === "&&") return args.every((each) => canBeIn(region, each));
  if (op === "||") return args.some((each) => canBeIn(region, each));
  const prefix = op === "method" && name === "startsWith" && isId(args[0]) ? args[1]?.value : undefined;
  if (typeof prefix !== "string") return residue.value !== false;
  const { scope, exceptScopes } = region;
  const isBelow = (outer: string) => prefix.startsWith(`${outer}/`);
  return (scope === null || isBelow(scope) || scope.startsWith(prefix)) && !exceptScopes.some(isBelow);
}
