import type { Holding } from "../decision/holding.js";
import { includes, type Meets, type Question } from "../decision/question.js";
import { missOf } from "../decision/tests.js";
import { fill, junction } from "../expression/fill.js";
import { print } from "../expression/print.js";
import { prune } from "../expression/prune.js";
import { parseTerm } from "../expression/residue.js";
import { FALSE, term, type Term } from "../expression/term.js";
import type { Grant } from "../grants/records.js";
import { covers } from "../grants/scope.js";
import { compareIds } from "../ids.js";
import type { State } from "../state/state.js";
import type { Work } from "../work.js";
import { canBeIn, type Region } from "./region.js";
import { StoredAttrs } from "./stored-attrs.js";

export interface AccessClause extends Region {
  /** CEL over `resource` only. */
  readonly condition: string | null;
  readonly via: Grant;
}

/** A part of a grant's scope in which the same residue decides. */
interface Part extends Region {
  readonly exceptScopes: string[];
  readonly residue: Term;
}

/** Stands for a resource that no scope covers, since no id is empty. */
const ELSEWHERE = "";
const HAS_ID = term("has", [term("id", [], "resource")], "id");

const isSame = (a: Term, b: Term) => a === b || print(a) === print(b);

/** What is left to ask of a resource, once the decision's tests have been run for its place. */
function residueAt(state: State, holding: Holding, question: Question, resource: string | null): Term {
  const residues: Term[] = [];
  const meets: Meets = (expressions, seen) => {
    const ways = expressions.map((when) => fill(parseTerm(when), seen, ([variable]) => variable !== "resource"));
    residues.push(junction("||", ways));
    return residues.at(-1)?.value !== false;
  };
  const miss = missOf(state, holding, { ...question, setting: { ...question.setting, resource }, meets });
  return miss ? FALSE : prune(junction("&&", residues));
}

/** The scopes inside a grant's at which a block or transfer sets in, each before those below it. */
function bordersIn({ path, blocked, transfers }: Holding): string[] {
  const limits = [...blocked.flatMap(({ blocks }) => blocks), ...transfers.map(({ grant }) => grant)];
  return [...new Set(limits.flatMap(({ scope }) => scope ?? []))]
    .filter((scope) => scope !== path.grant.scope && covers(path.grant.scope, scope))
    .sort((a, b) => compareIds(`${a}/`, `${b}/`));
}

/**
 * Apart from conditions, the tests tell resources apart only by which scopes cover them. So one trial at each border
 * speaks for all that lies between it and the next, however blocks combine there.
 */
function* partsOf(state: State, holding: Holding, question: Question): Work<Part[]> {
  const { scope } = holding.path.grant;
  const whole: Part = { scope, exceptScopes: [], residue: residueAt(state, holding, question, scope ?? ELSEWHERE) };
  const parts = [whole];
  const around: Part[] = [];
  const borders = bordersIn(holding);
  for (const border of borders) {
    yield;
    while (!covers(around.at(-1)?.scope ?? null, border)) around.pop();
    const outer = around.at(-1) ?? whole;
    const part: Part = { scope: border, exceptScopes: [], residue: residueAt(state, holding, question, border) };
    if (isSame(part.residue, outer.residue)) continue;
    outer.exceptScopes.push(border);
    around.push(part);
    parts.push(part);
  }
  if (scope !== null || borders.length === 0) return parts;

  // A resource without an id is under every block and transfer at once, and matches no clause that excepts a scope.
  const nameless = residueAt(state, holding, question, null);
  if (isSame(nameless, whole.exceptScopes.length > 0 ? FALSE : whole.residue)) return parts;
  const named = whole.exceptScopes.length > 0 ? whole : { ...whole, residue: junction("&&", [HAS_ID, whole.residue]) };
  const residue = junction("&&", [term("!_", [HAS_ID]), nameless]);
  return [named, ...parts.slice(1), { scope, exceptScopes: [], residue }];
}

/** Where one user may do things, in one setting whose resource is left open. */
export class Whereabouts {
  private readonly stored: StoredAttrs;

  constructor(
    private readonly state: State,
    private readonly holdings: readonly Holding[],
    private readonly asked: Pick<Question, "user" | "setting">,
  ) {
    this.stored = new StoredAttrs(state);
  }

  /** A check allows a resource exactly when one of these matches it. Those of the best grant come first. */
  *clauses(permission: string): Work<AccessClause[]> {
    const clauses: AccessClause[] = [];
    const right = this.state.catalogue.permissions.bitOf(permission);
    if (right === undefined) return clauses;
    for (const holding of this.holdings) {
      for (const { residue, ...region } of yield* this.partsOf(holding, permission, right)) {
        const condition = residue.value === true ? null : yield* this.stored.conditionIn(region, residue);
        if (condition !== undefined) clauses.push({ ...region, condition, via: holding.path.grant });
      }
    }
    return clauses;
  }

  /** Those that have a clause, sorted. */
  *permissions(): Work<string[]> {
    const index = this.state.catalogue.permissions;
    const found = new Set<string>();
    for (const holding of this.holdings) {
      for (const right of holding.path.carried.permissions.bits()) {
        const permission = index.at(right).id;
        if (found.has(permission)) continue;
        for (const part of yield* this.partsOf(holding, permission, right)) {
          if (yield* this.stored.leavesAny(part, part.residue)) found.add(permission);
        }
      }
    }
    return [...found].sort();
  }

  /** Those in which something may match. */
  private *partsOf(holding: Holding, permission: string, right: number): Work<Part[]> {
    if (this.asked.user.disabled || !includes(holding.path.carried, right)) return [];
    yield;
    const parts = yield* partsOf(this.state, holding, { ...this.asked, permission, right });
    for (const { exceptScopes } of parts) exceptScopes.sort();
    return parts.filter((part) => canBeIn(part, part.residue));
  }
}
