import type { Level } from "../catalogue/records.js";
import type { State } from "../state/state.js";
import type { Feedback } from "./records.js";
import { trendOf } from "./trend.js";

export interface Trust {
  readonly value: number | null;
  readonly trend: number;
  readonly level: Level;
}

const SHARE_OF_EXPERIENCE = 0.6;
/** Means of scores that are exactly one half must not tip over by rounding. */
const ROUNDING = 1e-9;

const UNKNOWN: Trust = { value: null, trend: 0, level: "LOW" };

function mean(feedback: readonly Feedback[]): number | undefined {
  if (feedback.length === 0) return undefined;
  const sum = (term: (each: Feedback) => number) => feedback.reduce((total, each) => total + term(each), 0);
  return sum(({ score, weight }) => score * weight) / sum(({ weight }) => weight);
}

function assess(feedback: readonly Feedback[]): Trust {
  const experiences = feedback.filter(({ kind }) => kind === "EXPERIENCE");
  const experience = mean(experiences);
  const recommendation = mean(feedback.filter(({ kind }) => kind === "RECOMMENDATION"));
  const value =
    experience === undefined || recommendation === undefined
      ? (experience ?? recommendation)
      : SHARE_OF_EXPERIENCE * experience + (1 - SHARE_OF_EXPERIENCE) * recommendation;
  if (value === undefined) return UNKNOWN;
  const trend = trendOf(experiences.map(({ score }) => score));
  if (value > 0.5 + ROUNDING && trend >= 0) return { value, trend, level: "HIGH" };
  return { value, trend, level: value < 0.5 - ROUNDING && trend <= 0 ? "LOW" : "MEDIUM" };
}

/** Feedback is only ever added, so a user's last record stands for them all. */
const assessed = new WeakMap<Feedback, Trust>();

export function trustOf(state: State, user: string): Trust {
  const feedback = state.feedback.where("user", user);
  const last = feedback.at(-1);
  if (!last) return UNKNOWN;
  let trust = assessed.get(last);
  if (!trust) assessed.set(last, (trust = assess(feedback)));
  return trust;
}

/** Someone without feedback has a value of 0. */
export function reachesTrust(state: State, user: string, least: number): boolean {
  return least === 0 || (trustOf(state, user).value ?? 0) >= least - ROUNDING;
}
