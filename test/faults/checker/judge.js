import { isDeepStrictEqual } from "node:util";
import { checkDecision, checkFreshness } from "./reads.js";
import { grantOf, refereeFor } from "./referee.js";
import { numberOf, replay, revisionOf, show } from "./replay.js";
import { checkWrite } from "./writes.js";

/** Milliseconds by which a server's estimate of Neo4j's clock may be ahead. It has only rounding and drift to gain by. */
const CLOCK_LEAD = 50;
/** A busy machine can look like a fault at any time. Other errors are breaches unless a row expects them. */
const ALWAYS_POSSIBLE = ["UNAVAILABLE", "OUTCOME_UNKNOWN", "NO_ANSWER", "NOT_SENT"];

function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item)).push(item);
  }
  return groups;
}

/** What the graph must hold of a grant. */
export function nodeOf(record) {
  const { id, user, role, source, until } = grantOf(record);
  const { state, endReason } = record;
  const links = source === null ? [] : [`${source} ${state === "ENDED" ? "DELEGATED" : "DELEGATES"}`];
  return { id, state, endReason, until, holders: [user], gives: [role], links };
}

function checkGraph({ graph, head, log }, grants, breach) {
  const nodes = grouped(graph, ({ id }) => id);
  for (const grant of grants) {
    const [found, expected] = [nodes.get(grant.id), [nodeOf(grant)]];
    if (!isDeepStrictEqual(found, expected)) breach("GRAPH_DIFFERS", `${show(found)}, not ${show(expected)}`);
    nodes.delete(grant.id);
  }
  for (const id of nodes.keys()) breach("GRAPH_DIFFERS", `the log does not know of ${id}`);
  const last = log.findLast(({ revision }) => revision !== null);
  if (revisionOf(head) !== revisionOf(last) || head.position !== log.at(-1).position) {
    breach("GRAPH_DIFFERS", `the tenant's head ${show(head)} is not the end of its log`);
  }
}

/** Time may have added events since the log was read. */
function checkSubscriber({ after, revisions, errors }, { log, head }, breach) {
  const owed = log.filter(({ revision }) => revision > numberOf(after)).map(revisionOf);
  const heard = revisions.filter((revision) => numberOf(revision) <= head.revision);
  if (!isDeepStrictEqual(heard, owed)) {
    const alike = owed.findIndex((revision, i) => revision !== heard[i]);
    breach("STREAM_BROKEN", `after ${after} came ${show(heard.slice(alike, alike + 5))}, not ${owed[alike]}`);
  }
  for (const error of errors) if (error !== "UNAVAILABLE") breach("BAD_ERROR", `a subscriber was told ${error}`);
}

/** Holds what the clients were told (`writes`, `checks`, `subscribers`) against what is stored (`log`, `graph`, `head`). */
export function judge(history) {
  const { policy, log, writes, checks, subscribers, clockLag, expectedErrors = [] } = history;
  const [breaches, counts] = [[], {}];
  const breach = (kind, detail) => void breaches.push({ kind, detail });
  const count = (what) => (counts[what] = (counts[what] ?? 0) + 1);

  const context = { referee: refereeFor(policy), liveAt: new Map(), clockLag, clockLead: CLOCK_LEAD };
  const asked = [];
  const grants = replay(log, context.referee, breach, (event, head, live) => {
    count("events");
    if (event.command === "time") count("endings by time");
    if (event.revision !== null) context.liveAt.set(head, live);
    if (event.input?.reason) asked.push({ ...event, head });
  });
  checkGraph(history, grants, breach);

  const [events, answers] = [asked, writes].map((items) => grouped(items, ({ input }) => input.reason));
  for (const [tag, each] of answers) checkWrite(each, events.get(tag) ?? [], context, breach, count);
  for (const tag of events.keys()) if (!answers.has(tag)) breach("MADE_UNTOLD", `nobody sent ${tag}`);
  for (const check of checks) if (!check.error) checkDecision(check, context, breach);
  checkFreshness(history, breach);
  for (const subscriber of subscribers) checkSubscriber(subscriber, history, breach);

  for (const [kind, records] of Object.entries({ writes, checks })) {
    for (const record of records) {
      const { error, ok, allowed } = record;
      if (error && ![...ALWAYS_POSSIBLE, ...expectedErrors].includes(error)) breach("BAD_ERROR", show(record));
      const told = kind === "writes" ? (ok ? "acknowledged" : "refused") : allowed ? "allowed" : "denied";
      if (error !== "NOT_SENT") count(`${kind} ${error ?? told}`);
    }
  }
  return { breaches, counts };
}
