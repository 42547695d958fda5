import type { Question } from "../decision/question.js";
import type { RequestCheck } from "../delegating/attempt.js";
import { linksOn, type Path } from "../grants/path.js";
import type { Grant } from "../grants/records.js";
import { refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import { capitalize, describeGrant, listIds } from "../words.js";
import { isAtOrBelow } from "./hierarchy.js";
import { isCoarser, levelOfGrant } from "./levels.js";
import type { Generalization, PurposeLimits } from "./records.js";

interface Asked {
  readonly purposes: readonly string[] | null;
  readonly level: Generalization | null;
}

/** Those of a grant or, with `asked`, of a delegation from it: what a request leaves out is as its source has it. */
export function purposeLimitsOf(grant: Grant, asked?: Asked): PurposeLimits {
  const purposes = asked?.purposes ?? (grant.kind === "delegation" ? grant.purposes : undefined);
  const level = asked?.level ?? levelOfGrant(grant);
  return { ...(purposes && { purposes }), ...(level && { level }) };
}

/** Each link counts, and not the last alone: the hierarchy may have changed since that was found to be narrower. */
export function purposesOn(path: Path): (readonly string[])[] {
  return linksOn(path).flatMap(({ purposes }) => (purposes ? [purposes] : []));
}

/** The first of these lists that does not cover the purpose of a question. */
export function purposesMissed(
  state: State,
  lists: readonly (readonly string[])[],
  { setting: { purpose } }: Question,
) {
  return lists.find((purposes) => purpose === null || !isAtOrBelow(state, purpose, purposes));
}

export const staysInsideSourcePurposes: RequestCheck = ({ write: { state }, path: { grant, source } }) => {
  const allowed = source.grant.kind === "delegation" ? source.grant.purposes : undefined;
  if (!allowed || grant.purposes?.every((purpose) => isAtOrBelow(state, purpose, allowed))) return undefined;
  return refusal(
    "SCOPE_EXCEEDS_SOURCE",
    `${capitalize(describeGrant(source.grant))} is only for ${listIds(allowed)}; ask for those purposes or ones that they include.`,
    { path: ["purposes"] },
  );
};

export const isNoFinerThanSource: RequestCheck = ({ path: { grant, source } }) => {
  const finest = levelOfGrant(source.grant);
  if (finest === null || !isCoarser(finest, levelOfGrant(grant))) return undefined;
  return refusal(
    "SCOPE_EXCEEDS_SOURCE",
    `${capitalize(describeGrant(source.grant))} gives nothing finer than ${finest}; ask for that level or a coarser one.`,
    { path: ["level"] },
  );
};
