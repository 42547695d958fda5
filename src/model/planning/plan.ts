import { certain, LocumError } from "../errors.js";
import type { Holder } from "../grants/records.js";
import { byId } from "../ids.js";
import { isObject } from "../json.js";
import type { Purpose } from "../purposes/records.js";
import type { State } from "../state/state.js";
import { quote } from "../words.js";
import { flatMapped, type Work } from "../work.js";
import { bestSolutions, scoreOf, type Goal } from "./cheapest.js";

export interface PlanStep {
  readonly purpose: string;
  readonly by: Holder | null;
  readonly needs: readonly string[];
}

export interface PurposePlan {
  /** By purpose. */
  readonly steps: readonly PlanStep[];
  readonly cost: number;
  readonly trust: number;
  readonly score: number;
}

const isFraction = (value: unknown): value is number => typeof value === "number" && value >= 0 && value <= 1;
const arcsOf = ({ allOf, oneOf }: Purpose) => (oneOf.length > 0 ? oneOf : allOf);

/** A customer's own trust, by the id of a purpose or of whoever does one. */
function preferencesIn(state: State, trust: unknown): Map<string, number> {
  if (trust === null || trust === undefined) return new Map();
  if (!isObject(trust)) throw new LocumError("INVALID", "`trust` must be a map from purposes to numbers.");
  const tables = [state.purposes, state.users, state.groups, state.roles];
  return new Map(
    Object.entries(trust).map(([key, value]) => {
      const id = key.normalize("NFC");
      if (!tables.some((table) => table.has(id)))
        throw new LocumError("INVALID", `\`trust\` names ${quote(id)}, which is no purpose, user, group or role.`);
      if (!isFraction(value))
        throw new LocumError("INVALID", `The trust in ${quote(id)} must be a number from 0 to 1.`);
      return [id, value];
    }),
  );
}

/** A purpose and all its parts, each after its own. It keeps its own stack, since they can be deep. */
function* partsFirst({ purposes }: State, root: Purpose): Work<Purpose[]> {
  const ordered: Purpose[] = [];
  const seen = new Set([root.id]);
  const stack = [{ purpose: root, next: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const id = arcsOf(top.purpose)[top.next++]?.purpose;
    if (id === undefined) {
      ordered.push(top.purpose);
      stack.pop();
      yield;
    } else if (!seen.has(id)) {
      seen.add(id);
      stack.push({ purpose: certain(purposes.get(id), "a part of a purpose"), next: 0 });
    }
  }
  return ordered;
}

/** The way to fulfil a purpose with the least gamma × cost + (1 − gamma) × (1 − trust). Null if there is no such purpose. */
export function* planPurpose(state: State, id: string, gamma: unknown, trust?: unknown): Work<PurposePlan | null> {
  if (!isFraction(gamma)) throw new LocumError("INVALID", "`gamma` must be a number from 0 to 1.");
  const preferred = preferencesIn(state, trust);
  const root = state.purposes.get(id.normalize("NFC"));
  if (!root) return null;

  const purposes = yield* partsFirst(state, root);
  const places = new Map(purposes.map((purpose, to) => [purpose.id, { purpose, to }]));
  const goals = yield* flatMapped(purposes, (whole): Goal[] => {
    const ways = arcsOf(whole).map((arc) => {
      const { purpose, to } = certain(places.get(arc.purpose), "a part of a purpose");
      return {
        to,
        cost: arc.cost,
        trust: preferred.get(purpose.id) ?? preferred.get(purpose.by?.id ?? "") ?? arc.trust,
      };
    });
    return [{ isChoice: whole.oneOf.length > 0, ways }];
  });
  const solutions = yield* bestSolutions(goals, gamma);
  const whole = certain(solutions.at(-1), "a plan");
  if (!Number.isFinite(whole.cost))
    throw new LocumError("LIMIT_EXCEEDED", `The plan for ${quote(root.id)} costs more than a number can hold.`);

  const used = new Set([purposes.length - 1]);
  for (const place of used) for (const { to } of solutions[place]?.taken ?? []) used.add(to);
  const isStep = (purpose: Purpose) => arcsOf(purpose).length === 0 || purpose.by !== null || purpose.needs.length > 0;
  const steps = purposes
    .filter((purpose, place) => used.has(place) && isStep(purpose))
    .sort(byId)
    .map(({ id: purpose, by, needs }) => ({ purpose, by, needs }));
  return { steps, cost: rounded(whole.cost), trust: whole.trust, score: rounded(scoreOf(whole, gamma)) };
}

/** So that three tenths are 0.3. */
const rounded = (value: number) => Number(value.toPrecision(12));
