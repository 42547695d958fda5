import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { soon, timed, until } from "../waiting.js";

const QUEUE = 100;
/** A server that kept all that it is sent would die of this heap. Buffers lie outside it, hence the second bound. */
const MEGABYTES = { heap: 256, resident: 640 };

/** Small to send and slow to answer, so that one client on the same machine can ask for ten times too much. */
const aliases = Array.from({ length: 80 }, (_, i) => `a${i}: checkAll(inputs: $inputs) { allowed }`);
const COSTLY = `query($inputs: [CheckInput!]!) { ${aliases.join(" ")} }`;
const inputs = Array.from({ length: 100 }, (_, i) => ({ user: `ana-${i % 10}`, permission: `chain-${i % 7}` }));

export const withSmallHeap = (server, env) =>
  server.restart({ NODE_OPTIONS: `--max-old-space-size=${MEGABYTES.heap}`, ...env });

export function mustHaveStayedSmall(trial, { life, name }) {
  const peak = life.peakMegabytes();
  if (Number.isNaN(peak)) return;
  trial.most("most memory, MB", peak);
  assert(peak < MEGABYTES.resident, `${name} grew to ${peak} MB.`);
}

/** Answers a second, for clients who each wait for one before they ask again. */
async function capacityOf(ask) {
  let served = 0;
  const client = async () => {
    while (served < 30) if ((await ask()).data) served++;
  };
  const took = await timed(soon("30 answers", Promise.all([client(), client()])));
  return (1000 * served) / took;
}

/** Asks at this rate, whatever comes back. */
async function flood(ask, perSecond, seconds) {
  const asked = [];
  for (const started = performance.now(); asked.length < perSecond * seconds; await sleep(10)) {
    const due = perSecond * Math.min(seconds, (performance.now() - started) / 1000);
    while (asked.length < due) asked.push(ask().then(({ error = "answered" }) => error));
  }
  return soon("the flood's answers", Promise.all(asked));
}

async function tooManyQueries(trial, server, seconds) {
  const ask = () => trial.clients.ask(server, COSTLY, { inputs });
  // The first measure warms the server up.
  await capacityOf(ask);
  const capacity = await capacityOf(ask);
  trial.most("costly queries a second that it can serve", Math.round(capacity));
  await trial.bustle();
  const outcomes = await flood(ask, 10 * capacity, seconds);
  for (const outcome of outcomes) trial.count(`costly queries ${outcome}`);
  assert.deepEqual([...new Set(outcomes)].sort(), ["UNAVAILABLE", "answered"]);
  trial.most("longest recovery, ms", await timed(trial.working()));
  await until("a costly query to be answered", async () => (await ask()).data);
  await trial.quiet();
}

/** Ten times what the queue holds. The batch before them is held up, so that they are too many on any machine. */
async function tooManyWrites(trial, server, lane) {
  const root = await lane.assign("ana", "chain");
  const lend = () => trial.clients.send(server, lane.lending("ana", root, ["ben"], "chain"));
  let link;
  void server.proxy.intercept("reply").then((caught) => (link = caught));
  const sent = [];
  await until("a write's reply", () => link ?? void sent.push(lend()));
  const { writes } = trial.clients;
  const refused = trial.heard("a full queue", writes, server, ({ error }) => error === "LIMIT_EXCEEDED");
  sent.push(...Array.from({ length: 10 * QUEUE }, lend));
  await refused;
  link.pass();
  await soon("the writes' answers", Promise.all(sent));
  await lane.clear();
}

export async function overloaded(trial, sizes) {
  const server = trial.chance.pick(trial.servers);
  await withSmallHeap(server, { LOCUM_MAX_QUEUED_WRITES: QUEUE });
  await tooManyQueries(trial, server, 4 * sizes.rounds ** 2);
  const lane = trial.newLane();
  for (let round = 0; round < sizes.rounds; round++) await tooManyWrites(trial, server, lane);
  mustHaveStayedSmall(trial, server);
  const counts = await trial.verdict({ expectedErrors: ["LIMIT_EXCEEDED"] });
  await server.restart();
  return counts;
}
