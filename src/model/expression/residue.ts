import type { ParseResult } from "@marcbachmann/cel-js";
import { BoundedCache } from "../bounded-cache.js";
import { certain } from "../errors.js";
import { compileMetered, residueChecker, run, valueOf } from "./environments.js";
import { BUDGET, Evaluation, type Path } from "./evaluation.js";
import { meter } from "./meter.js";
import { print } from "./print.js";
import { termOf, type Term } from "./term.js";
import { SHAPES, type Fields, type Variables } from "./variables.js";

/* A residue is what is left of conditions when all but `resource` is filled in. It may be larger than any of them. */

const RESOURCE_ONLY: Fields = { resource: certain(SHAPES.decision.resource, "the shape of a resource") };
const DEEPEST = 200;

interface Compiled {
  readonly program: ParseResult;
  readonly paths: readonly Path[];
}

function compile(text: string, shapes: Fields): Compiled {
  const { text: metered, paths } = meter(residueChecker().parse(text).ast, shapes, DEEPEST);
  return { program: compileMetered(metered), paths };
}

/** Texts hold users' values, so only the short ones are worth their memory. */
function remembering<V>(capacity: number): (text: string, make: () => V) => V {
  const cache = new BoundedCache<string, V>(capacity);
  return (text, make) => (text.length > 8_192 ? make() : cache.get(text, make));
}

const terms = remembering<Term>(2_000);
const parts = remembering<Compiled | null>(2_000);
const texts = remembering<string>(2_000);

export function parseTerm(text: string): Term {
  return terms(text, () => termOf(residueChecker().parse(text).ast));
}

/** Runs a part of a condition as a check would. Its value is undefined if it fails. */
export function runPart(text: string, variables: object, budget: number): { value: unknown; left: number } {
  const compiled = parts(text, () => {
    try {
      return compile(text, SHAPES.decision);
    } catch {
      return null;
    }
  });
  // Out of budget, so that the whole condition is false: an error could be absorbed, and allow.
  if (!compiled) return { value: undefined, left: -1 };
  const evaluation = new Evaluation(variables, SHAPES.decision, compiled.paths, budget);
  return { value: valueOf(compiled.program, evaluation), left: evaluation.left };
}

/** A residue as CEL that passes the type checker, which a value of an unexpected type would otherwise upset. */
export function residueText(residue: Term): string {
  const plain = print(residue);
  return texts(plain, () => {
    try {
      compile(plain, RESOURCE_ONLY);
      if (residueChecker().check(plain).valid) return plain;
    } catch {
      // A bad pattern or time zone, too, is refused as a literal and only fails as a value.
    }
    return print(residue, true);
  });
}

/** Throws if the text is not CEL over `resource`. */
export function compileResidue(text: string): (resource: Variables["decision"]["resource"]) => boolean {
  const { program, paths } = compile(text, RESOURCE_ONLY);
  // It stands for several conditions, each with a budget of its own, and pays for the values in its text.
  const budget = 10 * (BUDGET + text.length);
  return (resource) => run(program, new Evaluation({ resource }, RESOURCE_ONLY, paths, budget));
}
