import fc from "fast-check";
import { stringify } from "yaml";
import type { World } from "../naive/world.js";
import { START } from "./office.js";
import { plans, resolve } from "./plans.js";
import { iso, type Step } from "./terms.js";

function setting(name: string, otherwise: number) {
  const text = process.env[name];
  if (text && !/^\d+$/.test(text)) throw new Error(`${name} must be a whole number, and is "${text}".`);
  return text ? Number(text) : otherwise;
}

export const USUAL_HISTORIES = 50;
export const HISTORIES = setting("LOCUM_HISTORIES", USUAL_HISTORIES);
export const SEED = setting("LOCUM_SEED", 1);

/** `seed` draws the questions that are asked after the step. */
export type Played = Step & { seed: number };

/** One history under way. `take` throws if a property fails. */
export interface Run {
  readonly world: World;
  take(step: Played): Promise<void>;
  finish(): Promise<void>;
}

/** A property that does not hold. Shrinking keeps to the one that failed first. */
export class Broken extends Error {
  constructor(
    readonly property: string,
    detail: string,
  ) {
    super(`${property}: ${detail}`);
  }
}

const kindOf = (error) => error.property ?? error.message;

async function failureOf(run: Run, take: () => Promise<void>) {
  const caught = (work: Promise<void>) => work.then(() => undefined).catch((error: Error) => error);
  const [taking, finishing] = [await caught(take()), await caught(run.finish())];
  return taking ?? finishing;
}

/** Each way to leave out one element or one key, at any depth, with the largest parts first. */
function* places(value: unknown, path: string[] = []): Generator<string[]> {
  if (typeof value !== "object" || value === null) return;
  const keys = Object.keys(value).reverse();
  for (const key of keys) yield [...path, key];
  for (const key of keys) yield* places(value[key], [...path, key]);
}

function leavingOut(value, [key, ...rest]: string[]) {
  if (value?.[key] === undefined) return value;
  const entries = Object.entries(value).flatMap(([each, part]) =>
    each !== key ? [[each, part]] : rest.length > 0 ? [[each, leavingOut(part, rest)]] : [],
  );
  return Array.isArray(value) ? entries.map(([, part]) => part) : Object.fromEntries(entries);
}

/** Works on the steps and not on the choices, where leaving one out would change the meaning of all that follow. */
async function shrink(start: () => Promise<Run>, steps: Played[], error: Error, attempts: number) {
  const tryWithout = async (path: string[]) => {
    const fewer: Played[] = leavingOut(steps, path);
    // Without its id a step would get a random one, and the naive model knows only whole recurrences.
    const essential = /^\d+\.(clock|seed|name|input|input\.(id|blockId))$|\.recurrence\./.test(path.join("."));
    if (essential || JSON.stringify(fewer) === JSON.stringify(steps) || attempts-- <= 0) return;
    const run = await start();
    const failure = await failureOf(run, async () => {
      for (const step of fewer) await run.take(step);
    });
    if (failure && kindOf(failure) === kindOf(error)) [steps, error] = [fewer, failure];
  };
  for (let before: Step[] | undefined; before !== steps;) {
    before = steps;
    for (const index of Object.keys(steps).reverse()) await tryWithout([index]);
    for (const path of [...places(steps)]) if (path.length > 1) await tryWithout(path);
  }
  return { steps, error };
}

/** As a scenario file, in which only the steps that were refused lack their `refused`. */
function print(steps: Played[]) {
  const flow = (value: object) => stringify(value, { collectionStyle: "flow", lineWidth: 0 }).trim();
  const lines = steps.map((step) => flow("clock" in step ? step : { as: step.as, [step.name]: step.input }));
  return [`start: ${iso(START)}`, "steps:", ...lines.map((line) => `  - ${line}`)].join("\n");
}

interface Exploring {
  seed: number;
  histories: number;
  /** May stop it before `histories` are played. */
  enough?(played: number): boolean;
  /** `counting` is false while a failure is being shrunk. */
  start(counting: boolean): Promise<Run>;
  shrinkingAttempts: number;
}

/** Plays random histories, and throws the first failure with the shortest history that it can find for it. */
export async function explore({ seed, histories, enough, start, shrinkingAttempts }: Exploring) {
  let steps: Played[] = [];
  let played = 0;
  const property = fc.asyncProperty(plans, async (plan) => {
    if (enough?.(played)) return;
    played++;
    const run = await start(true);
    steps = [];
    const failure = await failureOf(run, async () => {
      for (const choice of plan) {
        const step = resolve(choice, run.world, steps);
        if (!step) continue;
        steps.push({ ...step, seed: ~choice.seed });
        await run.take(steps.at(-1)!);
      }
    });
    if (failure) throw failure;
  });
  const result = await fc.check(property, { seed, numRuns: histories, endOnFailure: true });
  if (!result.failed) return;
  const least = await shrink(() => start(false), steps, result.errorInstance as Error, shrinkingAttempts);
  const where = `History ${result.numRuns} of LOCUM_SEED=${seed} fails at step ${steps.length}. Shrunk:`;
  throw new Error(`${least.error.message}\n\n${where}\n\n${print(least.steps)}\n`, {
    ...(!(least.error instanceof Broken) && { cause: least.error }),
  });
}
