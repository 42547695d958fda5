import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { openLoop } from "../harness/load.js";
import { profiled } from "../harness/profile.js";
import { atMost, progress, shown, under } from "../harness/report.js";
import { figures } from "../harness/rounds.js";
import { askerOf, cursorOver, locumForms } from "../servers/forms.js";
import { largeTenant } from "../servers/kept.js";
import { startLocum } from "../servers/locum.js";
import { startNeo4j } from "../servers/neo4j.js";
import { PROBE_COLUMNS, probeOf, probeRow } from "../servers/probe.js";
import { checksOf } from "../workload/checks.js";
import { generate } from "../workload/generate.js";
import { LENDER, made, SPARE } from "../workload/tenant.js";

const CHECKS_A_USER = 25;
const STRETCHES = 10;
const SAMPLES_A_STRETCH = 20;

/** What happens to each user in turn: four writes and an expiry, each of which must be seen in the checks. */
function storyOf(tenant, { ends }, ask, seconds) {
  const lender = tenant.as(LENDER);
  const counts = { writes: 0, expiries: 0 };
  async function write(outcome) {
    made(await outcome);
    counts.writes++;
  }
  let next = 0;
  async function tell() {
    const [user, id] = [ends[next++ % ends.length], randomUUID()];
    const loan = { to: [{ user }], roles: [SPARE] };
    const expect = (allowed) => ask([{ user, permission: SPARE, allowed }]);
    await write(lender.delegate({ ...loan, id, validity: { for: "PT1M" } }));
    await expect(true);
    await write(lender.revoke({ id }));
    await expect(false);
    await write(tenant.operator.updateUser({ id: user, attrs: { desk: id.slice(0, 4) } }));
    await write(lender.delegate({ ...loan, validity: { for: `PT${seconds}S` } }));
    await sleep(1000 * seconds + 500);
    await expect(false);
    counts.expiries++;
  }
  return { tell, counts };
}

/** The most that was resident in each stretch. Garbage is collected by force only twice, since that shrinks the process. */
async function watch(server, minutes) {
  const [resident, live] = [[], []];
  for (let stretch = 1; stretch <= STRETCHES; stretch++) {
    const samples = [];
    while (samples.length < SAMPLES_A_STRETCH) {
      await sleep((60_000 * minutes) / STRETCHES / SAMPLES_A_STRETCH);
      samples.push(await server.call("memory"));
    }
    resident.push(Math.max(...figures(samples, "resident")));
    if (stretch === 2 || stretch === STRETCHES) live.push((await server.call("memory", { collect: true })).heap);
    progress(`${stretch} of ${STRETCHES}: ${shown(resident.at(-1))} MB resident`);
  }
  return { resident, live };
}

export async function measure(settings, report) {
  const { large, minutes, quick } = settings;
  const usersASecond = quick ? 2 : 20;
  const neo4j = await startNeo4j(settings, report);
  if (!neo4j) return report.target("Memory at the large size", undefined, { text: "" });
  const id = await largeTenant(neo4j, settings);
  const [workload, server] = [generate(large), await startLocum({ neo4j })];
  const tenant = server.tenant(id);
  const headers = await tenant.signIn();
  const forms = locumForms(headers);

  progress("Asking about every user, so that all are compiled");
  const everyone = Array.from(workload.users, ([user, [role]]) => ({
    user,
    permission: workload.roles.get(role)[0],
    allowed: true,
  }));
  await askerOf(server, forms.evaluations, cursorOver(everyone)).verify(everyone.length);
  const loaded = await server.call("memory");

  const probe = probeOf(
    server,
    headers,
    checksOf(workload, { ...large, count: 3 * everyone.length }),
    CHECKS_A_USER * usersASecond,
  );
  const story = storyOf(tenant, workload, askerOf(server, forms.evaluation).ask, Math.min(30, Math.ceil(3 * minutes)));
  let seen;
  const soak = () => openLoop(usersASecond, story.tell, async () => (seen = await watch(server, minutes)));
  const checks = await profiled(settings, { "memory soak": server }, () => probe.during(soak));
  const { peak } = await server.call("memory");

  const { resident, live } = seen;
  const minute = (stretch) => shown((stretch * minutes) / STRETCHES);
  report.table(
    `\`locum serve\` on Neo4j, with ${shown(story.counts.writes)} writes and ${shown(story.counts.expiries)} expiries.`,
    ["What", "MB"],
    [
      ["Resident, with the tenant loaded and every user asked about", loaded.resident],
      ...resident.map((most, i) => [`The most resident, up to minute ${minute(i + 1)}`, most]),
      ["The most resident at any time, loading included", peak],
      [`Live heap at minute ${minute(2)}`, live[0]],
      [`Live heap at minute ${minute(STRETCHES)}`, live[1]],
    ],
  );
  report.table("The checks, which also wait for the two forced collections.", PROBE_COLUMNS, [
    probeRow("it soaks", checks),
  ]);
  const [early, late] = [resident.slice(0, STRETCHES / 2), resident.slice(STRETCHES / 2)].map((half) =>
    Math.max(...half),
  );
  report.target("Memory at the large size: the most resident, MB", [peak], under(1000));
  report.target("Steady memory: the most resident in the second half, over the first", [late / early], atMost(1.1));
  report.target(`Steady memory: live heap at the end, over minute ${minute(2)}'s`, [live[1] / live[0]], atMost(1.05));
}
