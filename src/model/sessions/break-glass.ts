import type { Path } from "../grants/path.js";
import type { Assignment } from "../grants/records.js";
import { invalidAt } from "../input/faults.js";
import { refusal, type InputPath, type Refusal } from "../refusal.js";
import { addDuration } from "../time/duration.js";
import { earliest, LAST_INSTANT, type Instant } from "../time/instant.js";
import { capitalize, describeGrant, isBlank } from "../words.js";
import type { Activation, Occasion } from "./records.js";

/* An assignment's `maxActivation` binds each activation of it, and of all that is delegated from it. */

/** What is wrong with the `maxActivation` of an assignment that is written at `at`. */
export function maxActivationFaults(
  terms: { readonly activation?: Assignment["activation"]; readonly maxActivation?: string | null },
  at: InputPath,
): Refusal[] {
  const { activation, maxActivation = null } = terms;
  if (maxActivation === null) return [];
  const path = [...at, "maxActivation"];
  if (activation !== "REQUIRED") return [invalidAt(path, "limits activations, so it needs `activation: REQUIRED`")];
  return addDuration(0, maxActivation) > 0 ? [] : [invalidAt(path, "must be longer than no time at all")];
}

export function missingReason({ grant, root }: Path, reason: string | null): Refusal[] {
  if (root.maxActivation === undefined || !isBlank(reason)) return [];
  const needs = `is activated for at most ${root.maxActivation} at a time, and only with a \`reason\``;
  return [
    refusal("INVALID", `${capitalize(describeGrant(grant))} ${needs}; say why it is needed.`, { path: ["reason"] }),
  ];
}

/** An edit of `maxActivation` can bring the end of an activation nearer, and never puts it off. */
export function withinLimit({ root }: Path, occasion: Occasion): Occasion {
  if (root.maxActivation === undefined) return occasion;
  const limit = Math.min(addDuration(occasion.at, root.maxActivation), LAST_INSTANT);
  return { ...occasion, deadline: earliest(occasion.deadline, limit) };
}

/**
 * The part of a new activation that keeps its reason. It ends no later than those `through` the same grant in its
 * session, or two roles could take turns at keeping the grant active on one use of its ticket.
 */
export function occasionOf(
  path: Path,
  reason: string | null,
  through: readonly Activation[],
  now: Instant,
): Occasion | undefined {
  if (reason === null || isBlank(reason)) return undefined;
  const deadline = through.reduce<Instant | null>(
    (first, each) => earliest(first, each.occasion?.deadline ?? null),
    null,
  );
  return withinLimit(path, { reason, at: now, deadline });
}

/** One that gave no reason cannot go on once its assignment asks for one. */
export function isOutOfTime(path: Path, { occasion }: Activation, now: Instant): boolean {
  if (!occasion) return path.root.maxActivation !== undefined;
  return (withinLimit(path, occasion).deadline ?? Infinity) <= now;
}
