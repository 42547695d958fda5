import { countItems } from "../catalogue/records.js";
import { same } from "../json.js";
import type { State } from "../state/state.js";
import type { Write } from "../write.js";
import { kindOf, LEARNT_PREFIX, type Gift, type Template, type TemplateUse } from "./records.js";
import { giftOf, type DelegateRequest } from "./terms.js";

/** Of TEMPORARY templates, and again of RETAINED ones. Past it, the one that has been idle longest goes. */
export const MOST_LEARNT = 1_000;
/** Content that names more is not learnt. */
const MOST_ITEMS = 200;

const byGift = new WeakMap<object, Map<string, Template>>();

/** The policy's first template with just this content. */
export function predefinedWith({ templates }: State, gift: Gift): Template | undefined {
  let known = byGift.get(templates.version);
  if (!known) {
    const lastFirst = templates.all().reverse();
    known = new Map(lastFirst.map((template) => [JSON.stringify(giftOf(template.terms)), template]));
    byGift.set(templates.version, known);
  }
  return known.get(JSON.stringify(giftOf(gift)));
}

function tally({ draft, state, now }: Write, id: string, learnt: Gift | null): void {
  const before = state.templateUses.get(id);
  // Other content has the same short digest.
  if (before && !same(before.learnt, learnt)) return;
  const use: TemplateUse = { id, learnt, uses: (before?.uses ?? 0) + 1, lastUsedAt: now };
  const kind = kindOf(use);
  const joins = learnt !== null && (!before || kindOf(before) !== kind);
  const peers = joins ? state.templateUses.where("kind", kind) : [];
  if (peers.length >= MOST_LEARNT)
    draft.remove("templateUses", peers.reduce((a, b) => (b.lastUsedAt < a.lastUsedAt ? b : a)).id);
  draft.put("templateUses", use);
}

/** Counts a request that went through as one use of the template that it named or, if the policy says so, of its content. */
export function countUse(write: Write, request: DelegateRequest): void {
  const { state } = write;
  const { template } = request;
  const learnt = template === null ? null : (state.templateUses.get(template)?.learnt ?? null);
  // What was asked for from a template can be approved after that has gone.
  if (template !== null && (learnt !== null || state.templates.has(template))) {
    tally(write, template, learnt);
    return;
  }
  if (!state.settings.has("learnTemplates") || request.everything || request.mode === "HANDOVER") return;
  const gift = giftOf(request);
  const predefined = predefinedWith(state, gift);
  if (predefined) tally(write, predefined.id, null);
  else if (countItems(gift) + gift.except.length <= MOST_ITEMS)
    tally(write, LEARNT_PREFIX + write.digest(JSON.stringify(gift)).slice(0, 16), gift);
}
