import { describe, expect, it } from "vitest";
import { judge, nodeOf } from "./checker/judge.js";
import { policyFor } from "./races.js";

const T = 1_000_000;

/** A history that is written down, and not run. Each step is a second after the last, and is answered within 10 ms. */
function newHistory() {
  const history = { policy: policyFor(1), staleness: 2_000, clockLag: 100, log: [], writes: [], checks: [] };
  const records = new Map();
  let revision = -1;
  const now = () => T + 1000 * history.log.length;

  function event(command, input, user, afters, refusals = []) {
    const changes = afters.map((after) => ({
      table: "grants",
      key: after.id,
      before: records.get(after.id) ?? null,
      after,
    }));
    for (const after of afters) records.set(after.id, after);
    const own = refusals.length > 0 ? null : ++revision;
    const placed = { position: history.log.length, revision: own, token: "t", at: now() };
    history.log.push({ ...placed, command, input, actedAs: user, changes, refusals });
    history.head = { revision, token: "t", position: placed.position };
    history.graph = [...records.values()].map(nodeOf);
  }
  function write(reason, user, command, more, afters, refusals = []) {
    const input = { ...more, reason };
    const ids = (state) => afters.filter((grant) => grant.state === state).map(({ id }) => id);
    const asked = { server: "A", sent: now() - 5, answered: now() + 5, user, command, input };
    event(command, input, user, afters, refusals);
    const told = { ok: refusals.length === 0, refusals, created: ids("ACTIVE"), ended: ids("ENDED") };
    history.writes.push({ ...asked, ...told, revision: `${revision}-t` });
  }
  const grant = (id, user, until = null) => ({
    ...{ id, holder: { id: `${user}-0` }, state: "ACTIVE", endReason: null },
    periods: [{ until }],
  });
  const ended = (ids) => ids.map((id) => ({ ...records.get(id), state: "ENDED", endReason: "REVOKED" }));

  event("createTenant", {}, null, []);
  return Object.assign(history, {
    assign(id, user, role) {
      const made = { ...grant(id, user), role: `${role}-0` };
      write(id, null, "assign", { to: { user: `${user}-0` }, role: made.role }, [made]);
    },
    lend(id, source, users, { refusals = [], seconds = 0 } = {}) {
      const { holder, role, roles = [role] } = records.get(source);
      const until = seconds ? now() + 1000 * seconds : null;
      const made = users.map((user, i) => ({ ...grant(i ? `${id}/${i}` : id, user, until), source, roles }));
      const to = made.map(({ holder }) => ({ user: holder.id }));
      const input = { source, to, roles, ...(seconds && { validity: { for: `PT${seconds}S` } }) };
      write(id, holder.id, "delegate", input, refusals.length > 0 ? [] : made, refusals);
    },
    revoke: (...ids) => write(`revoke ${ids[0]}`, null, "revoke", { id: ids[0] }, ended(ids)),
    expire: (id) => event("time", null, null, ended([id])),
    check(user, role, allowed, more = {}) {
      const asked = {
        server: "B",
        sent: now() - 500,
        answered: now() - 490,
        user: `${user}-0`,
        permission: `${role}-0`,
      };
      history.checks.push({ ...asked, allowed, revision: `${revision}-t`, ...more });
    },
    answerTo: (reason) => history.writes.find(({ input }) => input.reason === reason),
  });
}

function soundHistory() {
  const history = newHistory();
  history.assign("root", "ana", "chain");
  history.lend("b", "root", ["ben"]);
  history.lend("c", "b", ["cy", "di"]);
  history.check("cy", "chain", true);
  history.revoke("b", "c", "c/1");
  history.lend("late", "b", ["ed"], { refusals: ["NOT_HELD"] });
  history.check("cy", "chain", false, { atLeast: "4-t" });
  history.assign("lead", "ana", "lead");
  history.lend("two", "lead", ["ben", "cy"]);
  history.lend("third", "lead", ["di"], { refusals: ["WIDTH_EXCEEDED"] });
  history.assign("pay", "ana", "pay");
  history.assign("audit", "ben", "audit");
  history.lend("both", "pay", ["ben"], { refusals: ["CONSTRAINT_VIOLATED"] });
  history.assign("key", "ana", "key");
  history.lend("second", "key", ["ben"]);
  history.lend("brief", "root", ["ed"], { seconds: 1 });
  history.check("ed", "chain", true);
  history.expire("brief");
  history.check("ed", "chain", false);
  const revisions = Array.from({ length: 10 }, (_, i) => `${i + 3}-t`);
  return Object.assign(history, { subscribers: [{ after: "2-t", revisions, errors: ["UNAVAILABLE"] }] });
}

function lose(history, reason, error) {
  const { ok, revision, refusals, created, ended } = {};
  Object.assign(history.answerTo(reason), { ok, revision, refusals, created, ended, error });
}

const kindsIn = (history) => [...new Set(judge(history).breaches.map(({ kind }) => kind))];

describe("the fault suite's checker", () => {
  it("passes a sound history, and counts it", () => {
    expect(judge(soundHistory())).toEqual({
      breaches: [],
      counts: {
        ...{ events: 16, "endings by time": 1, "writes acknowledged": 11, "writes refused": 3 },
        ...{ "checks allowed": 2, "checks denied": 2 },
      },
    });
  });

  it("passes a write in doubt, stored or not, and a check that is stale within the bound", () => {
    const history = soundHistory();
    lose(history, "c", "OUTCOME_UNKNOWN");
    history.writes.push({ ...history.answerTo("c"), input: { reason: "never" }, error: "NO_ANSWER" });
    history.check("cy", "chain", true, { server: "C", revision: "3-t", sent: T + 5_900, answered: T + 5_910 });
    expect(judge(history)).toMatchObject({
      breaches: [],
      counts: { "in doubt, stored": 1, "in doubt, not stored": 1 },
    });
  });

  it.each([
    [
      "an acknowledged write that is not in the log",
      "WRITE_LOST",
      (h) => h.writes.push({ ...h.answerTo("b"), input: { ...h.answerTo("b").input, reason: "gone" } }),
    ],
    ["a write that reached one of its two recipients", "HALF_MADE", (h) => h.log[3].changes.pop()],
    [
      "a write that is stored twice",
      "MADE_TWICE",
      (h) => {
        h.lend("again", "root", ["ben"]);
        h.writes.pop().input.reason = "b";
      },
    ],
    ["a write that is stored after UNAVAILABLE", "MADE_UNTOLD", (h) => lose(h, "b", "UNAVAILABLE")],
    ["a write that nobody sent", "MADE_UNTOLD", (h) => h.writes.pop()],
    ["an answer that names other grants", "WRONG_ANSWER", (h) => h.answerTo("c").created.pop()],
    ["a refusal at another revision", "WRONG_ANSWER", (h) => (h.answerTo("late").revision = "5-t")],
    ["a refusal with no cause", "WRONG_OUTCOME", (h) => h.lend("x", "root", ["di"], { refusals: ["NOT_HELD"] })],
    ["a refusal for the wrong cause", "WRONG_OUTCOME", (h) => h.lend("x", "lead", ["di"], { refusals: ["NOT_HELD"] })],
    ["a broken separation", "CONSTRAINT_BROKEN", (h) => h.lend("x", "pay", ["ben"])],
    ["a broken cardinality", "CONSTRAINT_BROKEN", (h) => h.lend("x", "key", ["cy"])],
    ["a broken width", "WIDTH_BROKEN", (h) => h.lend("x", "lead", ["di"])],
    ["a loan from what was revoked", "ORPHAN", (h) => h.lend("x", "b", ["ed"])],
    ["a cascade that stops short", "ORPHAN", (h) => h.log[4].changes.pop()],
    ["a gap in the log", "LOG_BROKEN", (h) => h.log.splice(5, 1)],
    ["a change that rests on an old record", "LOG_BROKEN", (h) => (h.log[4].changes[0].before = { id: "b" })],
    ["a node that the log does not know", "GRAPH_DIFFERS", (h) => h.graph.push({ id: "stray" })],
    ["a live link to an ended grant", "GRAPH_DIFFERS", (h) => (h.graph[1].links = ["root DELEGATES"])],
    ["a head that is not the log's end", "GRAPH_DIFFERS", (h) => h.head.revision--],
    ["an allow after the revocation", "WRONG_DECISION", (h) => h.check("cy", "chain", true)],
    ["a denial of what is held", "WRONG_DECISION", (h) => h.check("ana", "chain", false)],
    [
      "an allow that is staler than the bound",
      "STALE",
      (h) => h.check("cy", "chain", true, { server: "C", revision: "3-t", sent: T + 6_010, answered: T + 6_020 }),
    ],
    ["an allow from before atLeast", "BEFORE_AT_LEAST", (h) => (h.checks[0].atLeast = "4-t")],
    ["an answer from another history", "NOT_IN_THE_LOG", (h) => (h.checks[0].revision = "3-other")],
    [
      "a server that forgets its own write",
      "OUT_OF_ORDER",
      (h) => h.check("cy", "chain", true, { server: "A", revision: "3-t", sent: T + 4_100, answered: T + 4_110 }),
    ],
    ["a write that is put before an earlier one", "OUT_OF_ORDER", (h) => (h.answerTo("b").sent = T + 3_050)],
    ["a denial before the end", "ENDED_EARLY", (h) => (h.checks[2].allowed = false)],
    ["an allow after the end", "ENDED_LATE", (h) => Object.assign(h.checks[2], { sent: T + 15_200 })],
    ["an ending that is stored late", "ENDED_LATE", (h) => (h.log.at(-1).at += 1)],
    ["an event that is dated by a wrong clock", "WRONG_TIME", (h) => (h.log[1].at -= 900)],
    ["an event that a subscriber missed", "STREAM_BROKEN", (h) => h.subscribers[0].revisions.splice(4, 1)],
    ["an event that a subscriber had twice", "STREAM_BROKEN", (h) => h.subscribers[0].revisions.push("12-t")],
    ["a bug's error", "BAD_ERROR", (h) => h.checks.push({ error: "INTERNAL_SERVER_ERROR" })],
  ])("finds %s", (_, kind, doctor) => {
    const history = soundHistory();
    doctor(history);
    expect(kindsIn(history)).toContain(kind);
  });
});
