import { z } from "zod";
import { refusalsOf } from "../input/faults.js";
import { fields, map, optional, withDefault } from "../input/fields.js";
import { isObject } from "../json.js";
import type { ModelLimits } from "../limits.js";
import type { Refusal } from "../refusal.js";
import type { State } from "../state/state.js";
import { USUAL_TRUST, type TrustTerms } from "../trust/records.js";
import { applyWindow } from "../trust/window.js";
import type { Work } from "../work.js";
import type { Write } from "../write.js";

/** The keys of a policy that are not sections. One that a document leaves out stays as it is, and null unsets it. */
export const SETTINGS = ["trust", "learnTemplates"] as const;

/** There is a record only for a setting that is set. */
export type PolicySetting = ({ readonly id: "trust" } & TrustTerms) | { readonly id: "learnTemplates" };

/** Past this, rounding would drown all scores but the last few. */
const STEEPEST_BETA = 10;

export function settingShapes(limits: ModelLimits) {
  const { duration } = fields(limits);
  const trust = map({
    alpha: withDefault(z.number().min(0).max(1), USUAL_TRUST.alpha).describe("The share of experience; 0.6."),
    beta: withDefault(z.number().min(0).max(STEEPEST_BETA), USUAL_TRUST.beta).describe(
      "In the trend, score number i has the weight i to the power of twice this; 1.",
    ),
    window: optional(duration).describe("Only feedback this recent counts. Left out: all."),
  });
  return {
    trust: trust.nullable().describe("How feedback becomes trust."),
    learnTemplates: z.boolean().nullable().describe("Whether what is delegated becomes a template."),
  };
}

type Shapes = ReturnType<typeof settingShapes>;
export type SettingsInput = { [K in keyof Shapes]?: z.input<Shapes[K]> };

/** Puts a document's settings into the draft, and gives their faults. */
export function* putSettings(write: Write, document: unknown): Work<Refusal[]> {
  const { draft, limits } = write;
  const refusals: Refusal[] = [];
  for (const id of SETTINGS) {
    const raw = isObject(document) ? document[id] : undefined;
    if (raw === undefined) continue;
    const { data, error } = settingShapes(limits)[id].safeParse(raw);
    if (error) refusals.push(...refusalsOf(error, raw, ["document", id]));
    else if (!data) draft.remove("settings", id);
    else draft.put("settings", data === true ? { id: "learnTemplates" } : { id: "trust", ...data });
  }
  yield* applyWindow(write);
  return refusals;
}

export function exportSettings({ settings }: State): SettingsInput {
  const trust = settings.get("trust");
  const { alpha, beta, window } = trust?.id === "trust" ? trust : USUAL_TRUST;
  return {
    ...(trust && { trust: { alpha, beta, ...(window !== null && { window }) } }),
    ...(settings.has("learnTemplates") && { learnTemplates: true }),
  };
}
