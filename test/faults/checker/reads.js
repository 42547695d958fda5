import { numberOf, show } from "./replay.js";

/** Gives the highest revision of these answers that had arrived before an instant. */
function highestBefore(answers) {
  const sorted = answers.filter(({ revision }) => revision).sort((a, b) => a.answered - b.answered);
  const highest = [-1];
  for (const { revision } of sorted) highest.push(Math.max(highest.at(-1), numberOf(revision)));
  return (instant) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle].answered < instant) low = middle + 1;
      else high = middle;
    }
    return highest[low];
  };
}

/**
 * What any client had been told was committed by then, so these bounds need no slack: a write comes after all of it,
 * and a check after all that is older than the staleness bound, and all that its own server has told.
 */
export function checkFreshness({ writes, checks, staleness }, breach) {
  const all = [...writes, ...checks];
  const anywhere = highestBefore(all);
  const servers = [...new Set(all.map(({ server }) => server))];
  const at = new Map(servers.map((name) => [name, highestBefore(all.filter(({ server }) => server === name))]));

  for (const write of writes) {
    if (!write.error && numberOf(write.revision) < anywhere(write.sent)) breach("OUT_OF_ORDER", show(write));
  }
  for (const check of checks) {
    if (check.error) continue;
    const reached = numberOf(check.revision);
    if (reached < anywhere(check.sent - staleness)) breach("STALE", show(check));
    if (reached < at.get(check.server)(check.sent)) breach("OUT_OF_ORDER", show(check));
    if (check.atLeast && reached < numberOf(check.atLeast)) breach("BEFORE_AT_LEAST", show(check));
  }
}

/** A check must be right for the revision that it names, at some instant while it was under way. */
export function checkDecision(check, { liveAt, clockLag, clockLead }, breach) {
  const live = liveAt.get(check.revision);
  if (!live || (check.atLeast && !liveAt.has(check.atLeast))) return breach("NOT_IN_THE_LOG", show(check));
  const held = live.filter(({ user, role }) => user === check.user && role === check.permission);
  const until = Math.max(...held.map((grant) => grant.until ?? Infinity));
  if (check.allowed && until <= check.sent - clockLag) {
    breach(held.length > 0 ? "ENDED_LATE" : "WRONG_DECISION", show(check));
  }
  if (!check.allowed && until > check.answered + clockLead) {
    breach(until < Infinity ? "ENDED_EARLY" : "WRONG_DECISION", show(check));
  }
}
