import * as model from "../../model/index.js";
import type { Snapshot } from "../snapshot.js";
import { mustBeText, mustHaveOnly } from "./arguments.js";

export interface TemplateOptions {
  /** Only the templates, and roles, that pass just these. */
  permissions?: readonly string[] | null | undefined;
  /** The delegator, as in `delegate`. */
  onBehalfOf?: string | null | undefined;
}

export interface Template {
  readonly id: string;
  readonly kind: model.TemplateKind;
  readonly name: string | null;
  readonly description: string | null;
  /** The fields of `delegate` that it sets. */
  readonly input: model.JsonObject;
  readonly uses: number;
}

/* Both give copies, which a caller may change. */

export function templatesFor(snapshot: Snapshot, user: string, options: TemplateOptions = {}): Template[] {
  mustBeText(user, "The user");
  mustHaveOnly(options, ["permissions", "onBehalfOf"], "The options");
  const found = model.listTemplates(snapshot.state, options, snapshot.circumstancesOf(user.normalize("NFC")));
  return model.finish(found).map(({ id, kind, name, description, terms, uses }) => ({
    id,
    kind,
    name,
    description,
    input: structuredClone(terms),
    uses,
  }));
}

export function planFor({ state }: Snapshot, purpose: string, gamma: number, trust: unknown): model.PurposePlan | null {
  mustBeText(purpose, "The purpose");
  return structuredClone(model.finish(model.planPurpose(state, purpose, gamma, trust)));
}
