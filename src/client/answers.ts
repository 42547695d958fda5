import type * as Api from "./schema.js";
import { LEAVES } from "./schema.js";

// What the client asks of each answer. As in the library, ids stand in place of the things that they name.

/** In the form in which `to`, `holder` and `member` take one. */
export type Holder = { user: string } | { group: string } | { role: string };

/** Few enough fields that the largest write's grants fit in one answer. */
export interface Grant extends Pick<Api.Grant, "id" | "state" | "endReason" | "until"> {
  kind: "Assignment" | "Delegation";
  holder: Holder;
}

export interface Refusal extends Api.Refusal {
  users: string[];
  permissions: string[];
}

export interface Use {
  id: string;
  open: boolean;
  endReason: Api.UseEndReason | null;
  level: Api.Generalization | null;
  /** The grant that it is booked to. */
  via: Named;
}

export interface Outcome extends Api.Outcome {
  refusals: Refusal[];
  created: Grant[];
  changed: Grant[];
  ended: Grant[];
  blocks: { id: string; holder: Holder }[];
  stillHeldVia: Grant[];
  /** For `startUse`, `continueUse` and `endUse`. */
  use: Use | null;
  /** Empty without `locum:use` or `locum:audit`. */
  endedUses: Use[];
}

/** Whoever has only `locum:check` may read no more of a grant than its id. */
interface Named {
  id: string;
}

export interface Decision extends Api.Decision {
  /** The grant that allows. */
  via: Named | null;
  /** Whose right it is. Null if the user's own. */
  onBehalfOf: string | null;
  misses: { grant: Named; reason: Api.MissReason }[];
}

export interface AccessClause extends Api.AccessClause {
  via: Named;
}

export interface Template {
  id: string;
  kind: Api.TemplateKind;
  name: string | null;
  description: string | null;
  /** The fields of `delegate` that it sets. */
  input: object;
}

export interface PurposePlan extends Api.PurposePlan {
  steps: { purpose: string; by: Holder | null; needs: string[] }[];
}

const WHO = "{ ... on User { user: id } ... on Group { group: id } ... on Role { role: id } }";
const HOLDER = `holder ${WHO}`;
const GRANT = `{ kind: __typename id state endReason until ${HOLDER} }`;
export const USE = "{ id open endReason level via { id } }";

export const OUTCOME = `{ ${LEAVES.Outcome} refusals { ${LEAVES.Refusal} users { id } permissions { id } }
  created ${GRANT} changed ${GRANT} ended ${GRANT} stillHeldVia ${GRANT} blocks { id ${HOLDER} }
  use ${USE} endedUses ${USE} }`;
export const DECISION = `{ ${LEAVES.Decision} via { id } onBehalfOf { id } misses { reason grant { id } } }`;
export const CLAUSE = `{ ${LEAVES.AccessClause} via { id } }`;
export const TEMPLATE = "{ id kind name description input }";
export const PLAN = `{ ${LEAVES.PurposePlan} steps { purpose by ${WHO} needs { id } } }`;
export const ALLOWANCES = `{ allowances { ${LEAVES.Allowance} } }`;

export type SentOutcome = Omit<Outcome, "refusals"> & {
  refusals: (Api.Refusal & { users: Named[]; permissions: Named[] })[];
};
export type SentDecision = Omit<Decision, "onBehalfOf"> & { onBehalfOf: Named | null };
export type SentPlan = Api.PurposePlan & { steps: { purpose: string; by: Holder | null; needs: Named[] }[] };

export const idsOf = (named: readonly Named[]) => named.map(({ id }) => id);

export const outcomeOf = (sent: SentOutcome): Outcome => ({
  ...sent,
  refusals: sent.refusals.map((each) => ({ ...each, users: idsOf(each.users), permissions: idsOf(each.permissions) })),
});

export const planOf = (sent: SentPlan): PurposePlan => ({
  ...sent,
  steps: sent.steps.map((step) => ({ ...step, needs: idsOf(step.needs) })),
});

export const decisionOf = (sent: SentDecision): Decision => ({ ...sent, onBehalfOf: sent.onBehalfOf?.id ?? null });
