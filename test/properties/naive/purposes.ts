import type { Grant } from "../../../src/model/index.js";
import type { Setting } from "./decision.js";
import { DURATIONS } from "./language.js";
import { meetsPrerequisite } from "./reach.js";
import { find, linksOf, person, upstreamOf, type World } from "./world.js";

const LEVELS = ["LOW", "MEDIUM", "HIGH", "MAX"];
const rank = (level: string | undefined) => LEVELS.indexOf(level ?? "LOW");

/** The fewest steps of `includes` from one purpose down to another. */
function distance(world: World, upper: string, lower: string | undefined): number {
  if (upper === lower) return 0;
  return 1 + Math.min(...(find(world.purposes, upper)?.includes ?? []).map((each) => distance(world, each, lower)));
}

export const isForAnotherPurpose = (world: World, grant: Grant, { purpose }: Setting) =>
  linksOf(world, grant).some(({ purposes }) => purposes?.every((each) => distance(world, each, purpose) === Infinity));

export const coarsenessOf = (world: World, grant: Grant) =>
  Math.max(0, ...linksOf(world, grant).map(({ level }) => rank(level)));

function trustValue(world: World, user: string) {
  const [experience, recommendation] = ["EXPERIENCE", "RECOMMENDATION"].map((kind) => {
    const scores = world.feedback.filter((each) => each.user === user && each.kind === kind);
    const weights = scores.reduce((sum, { weight }) => sum + weight, 0);
    return weights > 0 ? scores.reduce((sum, { score, weight }) => sum + score * weight, 0) / weights : undefined;
  });
  return 0.6 * (experience ?? recommendation ?? 0) + 0.4 * (recommendation ?? experience ?? 0);
}

/** The level at which a grant gives a permission: null if nothing sets one, undefined if it is not disclosed. */
export function levelThrough(world: World, user: string, grant: Grant, permission: string, setting: Setting) {
  const disclosures = world.disclosures.filter((each) => each.permission === permission);
  if (disclosures.length === 0)
    return linksOf(world, grant).some(({ level }) => level) ? LEVELS[coarsenessOf(world, grant)] : null;

  const { privacy = {}, collectedAt } = (setting.resource?.attrs ?? {}) as Record<string, never>;
  const away = (purpose: string) => distance(world, purpose, setting.purpose);
  const chosen = Object.keys(privacy).filter((purpose) => privacy[purpose][permission] && away(purpose) < Infinity);
  const choices = chosen
    .filter((purpose) => away(purpose) === Math.min(...chosen.map(away)))
    .map((purpose) => privacy[purpose][permission]);
  const seen = {
    delegator: person(world, grant.kind === "delegation" ? grant.maker : user),
    principal: person(world, upstreamOf(world, grant)[0] ?? user),
  };
  const ranks = disclosures.flatMap((disclosure) => {
    const { purpose, to, retention, usefulUpTo } = disclosure;
    const terms = [disclosure, ...choices];
    const coarseness = Math.max(coarsenessOf(world, grant), ...terms.map(({ level }) => rank(level)));
    const matches =
      away(purpose) < Infinity &&
      (!to || meetsPrerequisite(world, user, to, setting.resource?.id ?? null, seen)) &&
      terms.every(({ minTrust }) => trustValue(world, user) >= (minTrust ?? 0)) &&
      (retention === null || world.now < Date.parse(collectedAt) + DURATIONS[retention]) &&
      coarseness <= rank(usefulUpTo);
    return matches ? [coarseness] : [];
  });
  return LEVELS[Math.min(...ranks)];
}
