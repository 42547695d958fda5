import { isDeepStrictEqual } from "node:util";
import { grantOf } from "./referee.js";

export const show = (value) => JSON.stringify(value);
export const sameItems = (a, b) => isDeepStrictEqual([...a].sort(), [...b].sort());
export const revisionOf = ({ revision, token }) => `${revision}-${token}`;
export const numberOf = (revision) => Number.parseInt(revision);

/** The grants that an event made and ended, by its own account. */
export function effectOf({ changes }) {
  const grants = changes.filter(({ table }) => table === "grants");
  return {
    made: grants.filter(({ before }) => before === null).map(({ after }) => grantOf(after)),
    ended: grants.filter(({ after }) => after.state === "ENDED").map(({ after }) => grantOf(after)),
  };
}

function checkRuling(event, ruling, breach) {
  const { position, command, input, refusals } = event;
  const what = `event ${position}, ${command} ${show(input)}`;
  const refusedAlike = refusals.length > 0 === ruling.refusals.length > 0;
  if (!refusedAlike || !refusals.every((code) => ruling.refusals.includes(code))) {
    return breach("WRONG_OUTCOME", `${what} has the refusals ${show(refusals)}, not ${show(ruling.refusals)}`);
  }
  const terms = ({ made, ended }) => [
    ...made.map(({ user, role, source, until }) => `+${user} ${role} from ${source} until ${until}`),
    ...ended.map(({ id }) => `-${id}`),
  ];
  const [found, expected] = [effectOf(event), ruling].map(terms);
  if (!sameItems(found, expected)) breach("HALF_MADE", `${what} did ${show(found)}, not ${show(expected)}`);
}

function checkState(live, event, referee, breach) {
  const { made, ended } = effectOf(event);
  const at = `at revision ${event.revision}`;
  for (const grant of made) {
    const broken = referee.inBreach(live, grant.role);
    if (broken.length > 0) breach("CONSTRAINT_BROKEN", `${at} by ${show(broken)}`);
    if (referee.isTooWide(live, grant)) breach("WIDTH_BROKEN", `${at} below ${grant.source}`);
  }
  if (made.length + ended.length === 0) return;
  const ids = new Set(live.map(({ id }) => id));
  for (const { id, source } of live) if (source !== null && !ids.has(source)) breach("ORPHAN", `${id} ${at}`);
}

/**
 * Goes through the log in order, and has the referee rule on each event. `visit` is given each with the revision that
 * the tenant then stands at and its live grants. Gives the last record of every grant.
 */
export function replay(log, referee, breach, visit) {
  const records = new Map();
  let live = [];
  let [head, previous] = [{ revision: -1 }, { position: -1, at: -Infinity }];
  for (const event of log) {
    const { position, revision, at, command, input, actedAs: user } = event;
    const follows = position === previous.position + 1 && (revision === null || revision === head.revision + 1);
    if (!follows || at < previous.at) breach("LOG_BROKEN", `event ${position} does not follow ${previous.position}`);
    for (const { id, until } of live) {
      const isOver = until !== null && (command === "time" ? until < at : until <= at);
      if (isOver) breach("ENDED_LATE", `${id} is live at event ${position}, ${at - until} ms after its end`);
    }
    const ruling = referee.rule(live, { command, input, user, at });
    if (ruling) checkRuling(event, ruling, breach);

    for (const { table, key, before, after } of event.changes) {
      const name = `${table}/${key}`;
      if (!isDeepStrictEqual(records.get(name) ?? null, before)) {
        breach("LOG_BROKEN", `event ${position} changes ${name} from what it was not`);
      }
      records.set(name, after);
    }
    const { made, ended } = effectOf(event);
    live = [...live, ...made].filter(({ id }) => !ended.some((grant) => grant.id === id));
    checkState(live, event, referee, breach);
    if (revision !== null) head = event;
    previous = event;
    visit(event, revisionOf(head), live);
  }
  return [...records].flatMap(([name, record]) => (name.startsWith("grants/") ? [record] : []));
}
