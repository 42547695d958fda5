import type { Work } from "../work.js";

/*
 * The best way to fulfil a purpose, after Li, "Protecting Information Sharing in Distributed Collaborative
 * Environment". A sum and a minimum cannot be optimised part by part, but with a floor under trust only the sum is
 * left. So the cheapest plan is found for each floor that matters, in one pass over the graph each.
 *
 * An arc is paid for each time that a plan passes along it. To pay once for what two parts share would be set cover.
 */

export interface Way {
  /** The place of a part in the list of goals. */
  readonly to: number;
  readonly cost: number;
  readonly trust: number;
}

export interface Goal {
  /** Whether one of its ways will do. Otherwise it takes all, and so nothing if it has none. */
  readonly isChoice: boolean;
  readonly ways: readonly Way[];
}

export interface Solution {
  /** The ways that are taken from this goal. */
  readonly taken: readonly Way[];
  readonly cost: number;
  readonly trust: number;
}

/** Sums that are closer than this differ by rounding alone. */
const ROUNDING = 1e-9;

/** For each goal, its cheapest solution with every arc's trust above the floor, if it has one. */
function cheapestAbove(goals: readonly Goal[], floor: number): (Solution | undefined)[] {
  const solutions: (Solution | undefined)[] = [];
  for (const { isChoice, ways } of goals) {
    let [cost, trust, chosen, open] = [0, 1, undefined as Way | undefined, 0];
    for (const way of ways) {
      const part = way.trust > floor ? solutions[way.to] : undefined;
      if (!part) continue;
      const [dearer, trusted] = [way.cost + part.cost, Math.min(way.trust, part.trust)];
      open++;
      if (!isChoice) [cost, trust] = [cost + dearer, Math.min(trust, trusted)];
      else if (!chosen || dearer < cost) [cost, trust, chosen] = [dearer, trusted, way];
    }
    const taken = isChoice ? chosen && [chosen] : open === ways.length ? ways : undefined;
    solutions.push(taken && { taken, cost, trust });
  }
  return solutions;
}

export function scoreOf({ cost, trust }: Solution, gamma: number): number {
  return (gamma === 0 ? 0 : gamma * cost) + (1 - gamma) * (1 - trust);
}

/**
 * The solutions that make up the best plan for the last goal. Each goal comes after its parts. Of plans with one score
 * the most trusted wins, then the cheapest.
 */
export function* bestSolutions(goals: readonly Goal[], gamma: number): Work<(Solution | undefined)[]> {
  let [best, least] = [[] as (Solution | undefined)[], Infinity];
  for (let floor = -1; floor < 1; yield) {
    const solutions = cheapestAbove(goals, floor);
    const whole = solutions.at(-1);
    // A higher floor never costs less.
    if (!whole || scoreOf({ ...whole, trust: 1 }, gamma) > least + ROUNDING) break;
    const score = scoreOf(whole, gamma);
    if (score <= least + ROUNDING) [best, least] = [solutions, Math.min(least, score)];
    floor = whole.trust;
  }
  return best;
}
