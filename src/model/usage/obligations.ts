import { requirePower } from "../administration/powers.js";
import { named, requireAll } from "../catalogue/names.js";
import { evaluate } from "../expression/expression.js";
import { compareIds } from "../ids.js";
import { refusal, refuse, type Refusal } from "../refusal.js";
import type { Draft } from "../state/draft.js";
import type { State } from "../state/state.js";
import { addDuration } from "../time/duration.js";
import type { Instant } from "../time/instant.js";
import { didYouMean, quote } from "../words.js";
import { each } from "../work.js";
import type { Handler, Write } from "../write.js";
import { rulesOver, seenBy } from "./occasion.js";
import type { Obligation, Use } from "./records.js";

/** For how long an obligation that was met for one use waits for that use to start. */
const PATIENCE = "P7D";

const keyOf = (obligation: string, user: string | null, use: string | null) => JSON.stringify([obligation, user, use]);

/** A `when` that fails leaves it owed, or leaving out an attribute would be a way round it. */
function isOwed(state: State, use: Use, { when }: Obligation, now: Instant): boolean {
  return when === null || evaluate(when, "usage", seenBy(state, use, now)) !== false;
}

/** Those that a use must meet before it starts, and has not. */
export function unmetAtStart(state: State, use: Use, now: Instant): Refusal[] {
  const isMet = ({ id, per }: Obligation) =>
    per === "USER"
      ? state.fulfilments.has(keyOf(id, use.user, null))
      : [use.user, null].some((user) => state.fulfilments.has(keyOf(id, user, use.id)));
  return rulesOver(state, use).flatMap((rule) =>
    rule.obligations
      .filter((obligation) => obligation.every === null && !isMet(obligation) && isOwed(state, use, obligation, now))
      .map(({ id, per }) => {
        const whose = per === "USER" ? `user ${quote(use.user)}` : `use ${quote(use.id)}`;
        const message = `Usage rule ${quote(rule.id)} asks for the obligation ${quote(id)}; \`fulfil\` it for ${whose} first.`;
        return refusal("OBLIGATION_UNMET", message, { rule: rule.id, path: [per === "USER" ? "user" : "id"] });
      }),
  );
}

/** When each recurring obligation of an open use runs out, if it is owed then. */
export function deadlinesOf(state: State, use: Use): { obligation: Obligation; at: Instant }[] {
  return rulesOver(state, use)
    .flatMap(({ obligations }) => obligations)
    .flatMap((obligation) => {
      if (obligation.every === null) return [];
      const last = use.met.find((met) => met.obligation === obligation.id)?.at ?? use.startedAt;
      return { obligation, at: addDuration(last, obligation.every) };
    });
}

export function isOverdue(state: State, use: Use, deadlines: ReturnType<typeof deadlinesOf>, now: Instant): boolean {
  return deadlines.some(({ obligation, at }) => at <= now && isOwed(state, use, obligation, now));
}

export function dropFulfilments(draft: Draft, index: "user" | "use" | "due", key: string): void {
  for (const { id } of draft.state.fulfilments.where(index, key)) draft.remove("fulfilments", id);
}

function renew({ draft, state, now }: Write, use: Use, obligation: string): void {
  if (!deadlinesOf(state, use).some((deadline) => deadline.obligation.id === obligation)) return;
  const met = [...use.met.filter((other) => other.obligation !== obligation), { obligation, at: now }];
  draft.put("uses", { ...use, met: met.sort((a, b) => compareIds(a.obligation, b.obligation)) });
}

/** The terms on which rules ask for it. Rules that use one id mean one deed. */
function termsOf({ usageRules }: State, id: string): Obligation[] {
  const found = usageRules.where("obligation", id).flatMap((rule) => rule.obligations.filter((one) => one.id === id));
  if (found.length > 0) return found;
  const known = usageRules.all().flatMap((rule) => rule.obligations.map((one) => one.id));
  return refuse("NOT_FOUND", `No usage rule has an obligation ${quote(id)}.${didYouMean(id, known)}`);
}

export const fulfil: Handler<"fulfil"> = function* (write, request) {
  const { draft, state, history, now } = write;
  const { obligation } = request;
  requirePower(write, "locum:use", "record that an obligation was met");
  requireAll(state, named("users", request.user, "user"));
  const terms = termsOf(state, obligation);
  const use = request.use === null ? undefined : (state.uses.get(request.use) ?? history.pastUse(request.use));
  if (use && request.user !== null && use.user !== request.user) {
    refuse("INVALID", `Use ${quote(use.id)} is not one of ${quote(request.user)}.`, { path: ["user"] });
  }
  const user = request.user ?? use?.user ?? null;
  const once = new Set(terms.flatMap(({ per, every }) => (every === null ? per : [])));
  const recurs = terms.some(({ every }) => every !== null);
  const forUser = user !== null && once.has("USER");
  if (use && !use.open && !forUser) refuse("DENIED", `Use ${quote(use.id)} is over.`, { path: ["use"] });
  if (!forUser && !(request.use !== null && once.has("USE")) && !(recurs && (user ?? request.use) !== null)) {
    const field = once.has("USER") ? "user" : "use";
    refuse("INVALID", `The obligation ${quote(obligation)} is met for each ${field}; name one in \`${field}\`.`, {
      path: [field],
    });
  }

  const record = (forUse: string | null, until: Instant | null) => {
    const id = keyOf(obligation, user, forUse);
    if (!state.fulfilments.has(id))
      draft.put("fulfilments", { id, obligation, user, use: forUse, createdAt: now, until });
  };
  if (forUser) record(null, null);
  if (request.use !== null && !use && once.has("USE")) record(request.use, addDuration(now, PATIENCE));
  if (!recurs) return;
  const open = request.use === null ? state.uses.where("user", user ?? "") : use?.open ? [use] : [];
  yield* each(open, (one) => {
    renew(write, one, obligation);
  });
};
