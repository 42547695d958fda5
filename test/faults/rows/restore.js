import assert from "node:assert/strict";
import { Clients } from "../clients.js";
import { until } from "../waiting.js";

const AT_LEAST = `query($revision: Revision) {
  check(input: { user: "ana-0", permission: "chain-0" }, atLeast: $revision) { allowed }
}`;

/** One server finds the log shorter than it knew it. Another is kept away until the new history is the longer. */
export async function restored(trial) {
  const { clients, neo4j, servers } = trial;
  const [first, , absent] = trial.chance.shuffled(servers);
  const told = (what, code, ask) => until(`${code} for ${what}`, async () => (await ask()).error === code);

  await trial.bustle();
  await trial.quiet();
  const kept = { writes: [...clients.writes], checks: [...clients.checks] };
  await neo4j.takeCopy();

  const lane = trial.newLane();
  await lane.assign("ana", "chain");
  await trial.bustle();
  const made = await clients.insist(first, 'mutation { createKey(input: { user: "ana-0" }) { secret } }');
  const withLostKey = { authorization: `Bearer ${made.createKey.secret}` };
  const later = new Clients(`${clients.tenant}-later`);
  await clients.insist(first, "mutation($id: ID!) { createTenant(input: { id: $id }) { ok } }", { id: later.tenant });
  for (const server of servers) await later.insist(server, "{ revision }");
  await trial.verdict();
  const lost = clients.writes.slice(kept.writes.length).filter(({ ok }) => ok);
  const lastLost = Math.max(...lost.map(({ revision }) => Number.parseInt(revision)));
  trial.count("revisions lost", lost.length);

  absent.proxy.down();
  await neo4j.restoreCopy();
  const present = servers.filter((server) => server !== absent);
  const disowns = (server, { revision }) =>
    told(`${revision} at ${server.name}`, "REVISION_UNKNOWN", () => clients.ask(server, AT_LEAST, { revision }));
  for (const server of present) await disowns(server, lost[0]);

  // From here on every answer must fit the restored log.
  Object.assign(clients, kept);
  const filler = trial.newLane(present);
  while (!(Number.parseInt(clients.writes.at(-1).revision) > lastLost)) {
    await filler.assign("ana", "chain");
    await filler.clear();
  }
  absent.proxy.up();
  for (const server of servers) {
    for (const write of [lost[0], trial.chance.pick(lost), lost.at(-1)]) await disowns(server, write);
    const { revision } = kept.writes.findLast(({ ok }) => ok);
    await clients.insist(server, AT_LEAST, { revision });
    await told("a lost key", "UNAUTHENTICATED", () => clients.ask(server, "{ revision }", {}, withLostKey));
    await told("a lost tenant", "NOT_FOUND", () => later.ask(server, "{ revision }"));
    assert.notEqual((await clients.check(server, ...lane.watched)).allowed, true, "A lost assignment allows.");
    trial.count("servers reloaded");
  }
  await trial.bustle();
  return trial.verdict();
}
