import type { Level } from "../catalogue/records.js";
import type { State } from "../state/state.js";
import { USUAL_TRUST, type Feedback, type TrustTerms } from "./records.js";
import { fitOf } from "./trend.js";

export interface Trust {
  readonly value: number | null;
  readonly trend: number;
  readonly level: Level;
  /** The next experience score, by the curve that gives the trend. */
  readonly predicted: number | null;
}

/** Means of scores that are exactly one half must not tip over by rounding. */
const ROUNDING = 1e-9;

const UNKNOWN: Trust = { value: null, trend: 0, level: "LOW", predicted: null };

function mean(feedback: readonly Feedback[]): number | undefined {
  if (feedback.length === 0) return undefined;
  const sum = (term: (each: Feedback) => number) => feedback.reduce((total, each) => total + term(each), 0);
  return sum(({ score, weight }) => score * weight) / sum(({ weight }) => weight);
}

function assess(feedback: readonly Feedback[], { alpha, beta }: TrustTerms): Trust {
  const experiences = feedback.filter(({ kind }) => kind === "EXPERIENCE");
  const experience = mean(experiences);
  const recommendation = mean(feedback.filter(({ kind }) => kind === "RECOMMENDATION"));
  const value =
    experience === undefined || recommendation === undefined
      ? (experience ?? recommendation)
      : alpha * experience + (1 - alpha) * recommendation;
  if (value === undefined) return UNKNOWN;
  const scores = experiences.map(({ score }) => score);
  const { trend, predicted } = fitOf(scores, beta);
  if (value > 0.5 + ROUNDING && trend >= 0) return { value, trend, level: "HIGH", predicted };
  return { value, trend, level: value < 0.5 - ROUNDING && trend <= 0 ? "LOW" : "MEDIUM", predicted };
}

export function trustTermsOf({ settings }: State): TrustTerms {
  const setting = settings.get("trust");
  return setting?.id === "trust" ? setting : USUAL_TRUST;
}

/** Feedback is only ever added, and lapses in one order, so the last that counts and their number stand for them all. */
const assessed = new WeakMap<Feedback, { terms: TrustTerms; byCount: Map<number, Trust> }>();

export function trustOf(state: State, user: string): Trust {
  const terms = trustTermsOf(state);
  const all = state.feedback.where("user", user);
  const feedback = terms.window === null ? all : all.filter(({ lapsed }) => !lapsed);
  const last = feedback.at(-1);
  if (!last) return UNKNOWN;
  let known = assessed.get(last);
  if (known?.terms !== terms) assessed.set(last, (known = { terms, byCount: new Map() }));
  let trust = known.byCount.get(feedback.length);
  if (!trust) known.byCount.set(feedback.length, (trust = assess(feedback, terms)));
  return trust;
}

/** Someone without feedback has a value of 0. */
export function reachesTrust(state: State, user: string, least: number): boolean {
  return least === 0 || (trustOf(state, user).value ?? 0) >= least - ROUNDING;
}
