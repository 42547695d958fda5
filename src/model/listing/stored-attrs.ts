import type { Resource } from "../catalogue/records.js";
import { LocumError } from "../errors.js";
import { BUDGET, type Path } from "../expression/evaluation.js";
import { fill } from "../expression/fill.js";
import { print } from "../expression/print.js";
import { prune } from "../expression/prune.js";
import { residueText, runPart } from "../expression/residue.js";
import { argument, known, pathIn, pathsIn, term, type Term } from "../expression/term.js";
import type { State } from "../state/state.js";
import type { Work } from "../work.js";
import { idsAllowedBy, isIn, type Region } from "./region.js";

const isWhole = ([, part, key]: Path) => part !== "id" && key === undefined;
const isAttrs = (operand: Term | undefined) => operand?.op === "field" && print(operand) === "resource.attrs";

/** CEL cannot merge maps, so each use of `resource.attrs` as a whole is rewritten to look in the stored ones first. */
function overlaid(whole: Term, stored: Map<string, unknown>): Term {
  const path = pathIn(whole);
  if (path && isWhole(path) && whole.op !== "has") {
    throw new LocumError(
      "UNTRANSLATABLE",
      "A condition uses `resource` or `resource.attrs` as one value, and a clause cannot lay a stored resource's attrs over that. Have it read single attributes.",
    );
  }
  if (path) return whole;
  const place = whole.op === "in" || whole.op === "loop" ? 1 : 0;
  const isOverAttrs = (["[]", "in", "loop"].includes(whole.op) || whole.name === "size") && isAttrs(whole.args[place]);
  const args = whole.args.map((each, i) => (isOverAttrs && i === place ? each : overlaid(each, stored)));
  const rebuilt = { ...whole, args };
  if (!isOverAttrs) return rebuilt;

  const keys = known([...stored.keys()]);
  const isStored = (key: Term) => term("in", [key, keys]);
  if (whole.op === "in") return term("||", [isStored(argument(rebuilt, 0)), rebuilt]);
  if (whole.op === "[]") {
    const key = argument(rebuilt, 1);
    return term("?:", [isStored(key), term("[]", [known(stored), key]), rebuilt]);
  }
  const key = term("local", [], "stored_key");
  const others = term("loop", [key, argument(whole, place), term("!_", [isStored(key)])], "filter");
  return { ...whole, args: args.with(place, term("+", [keys, others])) };
}

function residueFor(resource: Resource, residue: Term, readsWhole: boolean): Term {
  const isKnown = ([, part, key]: Path) => part === "id" || (key !== undefined && Object.hasOwn(resource.attrs, key));
  const stored = readsWhole ? runPart("resource.attrs", { resource }, BUDGET).value : undefined;
  const open = stored instanceof Map ? overlaid(residue, stored as Map<string, unknown>) : residue;
  return prune(fill(open, { resource }, isKnown));
}

const operand = (residue: Term) =>
  residue.op === "||" || residue.op === "?:" ? `(${residueText(residue)})` : residueText(residue);

/**
 * What is stored of a resource wins over what a check says of it. So a condition names the stored resources whose
 * attrs it would read, with what is left to ask of each: mostly nothing, so that their values are not told.
 */
export class StoredAttrs {
  private readonly conditions = new Map<string, string | undefined>();

  constructor(private readonly state: State) {}

  /** A residue as a clause's condition. Undefined if stored attrs make it false of all that it could match. */
  *conditionIn(region: Region, residue: Term): Work<string | undefined> {
    const reads = this.state.resources.size > 0 ? pathsIn(residue).filter(([, part]) => part !== "id") : [];
    if (reads.length === 0) return residueText(residue);
    const key = JSON.stringify([region.scope, region.exceptScopes, print(residue)]);
    if (!this.conditions.has(key)) this.conditions.set(key, yield* this.write(region, residue, reads));
    return this.conditions.get(key);
  }

  /** Whether `conditionIn` would give one. Stored attrs can rule out all only if the residue lists the ids that it allows. */
  *leavesAny(region: Region, residue: Term): Work<boolean> {
    return idsAllowedBy(residue) === undefined || (yield* this.conditionIn(region, residue)) !== undefined;
  }

  private *write(region: Region, residue: Term, reads: readonly Path[]): Work<string | undefined> {
    const readsWhole = reads.some(isWhole);
    const isRead = (key: string) => readsWhole || reads.some((path) => path[2] === key);
    const groups = new Map<string, { left: Term; ids: string[] }>();
    for (const resource of this.state.resources.all()) {
      yield;
      if (!isIn(region, resource.id) || !Object.keys(resource.attrs).some(isRead)) continue;
      const left = residueFor(resource, residue, readsWhole);
      const text = print(left);
      const group = groups.get(text) ?? { left, ids: [] };
      group.ids.push(resource.id);
      groups.set(text, group);
    }
    if (groups.size === 0) return residueText(residue);

    const among = (ids: readonly string[]) => `resource.id in ${print(known(ids))}`;
    const ways = [...groups.values()]
      .filter(({ left }) => left.value !== false)
      .map(({ left, ids }) => (left.value === true ? among(ids) : `${among(ids)} && ${operand(left)}`));
    const decided = new Set<unknown>([...groups.values()].flatMap(({ ids }) => ids));
    if (!idsAllowedBy(residue)?.every((id) => decided.has(id) || typeof id !== "string" || !isIn(region, id))) {
      const apart = [...groups.values()].flatMap(({ left, ids }) => (left.value === true ? [] : ids)).sort();
      const guard = isIn(region, null) ? "has(resource.id) && " : "";
      ways.push(apart.length > 0 ? `!(${guard}${among(apart)}) && ${operand(residue)}` : operand(residue));
    }
    return ways.length > 0 ? anyOf(ways) : undefined;
  }
}

/** Nested in halves when there are many, since parsers recurse along a chain of `||`. */
function anyOf(ways: readonly string[]): string {
  if (ways.length <= 32) return ways.join(" || ");
  const half = ways.length >> 1;
  return `(${anyOf(ways.slice(0, half))}) || (${anyOf(ways.slice(half))})`;
}
