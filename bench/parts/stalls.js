import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { bothSizes, fewRounds, reportGrowth } from "../harness/growth.js";
import { profiled } from "../harness/profile.js";
import { progress, shown, under } from "../harness/report.js";
import { inRounds, millisecondsOf } from "../harness/rounds.js";
import { askerOf, cursorOver, locumForms } from "../servers/forms.js";
import { keepLarge } from "../servers/kept.js";
import { policyFile, startLocum } from "../servers/locum.js";
import { startNeo4j } from "../servers/neo4j.js";
import { PROBE_COLUMNS, probeOf, probeRow } from "../servers/probe.js";
import { checksOf } from "../workload/checks.js";
import { generate } from "../workload/generate.js";
import { LENDER, lendToAll, made, policyOf, SPARE } from "../workload/tenant.js";

const probesASecond = ({ quick }) => (quick ? 20 : 200);
/** All that there is to ask about before the policy has come. */
const FIRST_CHECKS = [
  { user: "asker", permission: "locum:check", allowed: true },
  { user: "asker", permission: "locum:admin", allowed: false },
];

/**
 * Stores one size's tenant: its policy, with checks going on, and then a tree that lends the spare role to everyone. That
 * has as many delegations as the chains would, and takes a fraction of their time to store.
 */
async function store(neo4j, settings, size) {
  progress(`Applying the ${size} policy`);
  const workload = generate({ ...settings[size], depth: 0 });
  const file = policyFile(policyOf(workload));
  const server = await startLocum({ neo4j });
  const tenant = await server.newTenant();
  const headers = await tenant.signIn();
  const probe = probeOf(server, headers, FIRST_CHECKS, probesASecond(settings));
  await probe.verify(5 * probesASecond(settings));
  const apply = await profiled(settings, { [`stalls apply ${size}`]: server }, () =>
    probe.during(() => tenant.apply(file)),
  );
  await probe.close();
  progress("Making the tree");
  await lendToAll((user, input) => tenant.as(user).delegate(input), workload, "tree");
  await server.stop();
  const checks = checksOf(workload, { ...settings[size], count: 50_000 });
  return { size, workload, id: tenant.id, headers, checks, apply };
}

/** Milliseconds from a new process to its first right answer, and how many of them came after it was listening. */
async function startUp(neo4j, settings, { size, headers, checks }) {
  const began = performance.now();
  const server = await startLocum({ neo4j });
  const listening = performance.now() - began;
  const asker = askerOf(server, locumForms(headers).evaluation, cursorOver(checks));
  const loading = await profiled(settings, { [`stalls start-up ${size}`]: server }, () => millisecondsOf(asker.ask));
  await asker.verify(100);
  await asker.close();
  await server.stop();
  return { whole: listening + loading, loading };
}

/** Revokes the top of the tree, with checks going on. */
async function cascade(neo4j, settings, { size, workload, id, headers, checks }) {
  progress(`Revoking the ${size} tree`);
  const server = await startLocum({ neo4j });
  const tenant = server.tenant(id);
  const holders = async () =>
    (await tenant.graphql(`{ whoCan(permission: "${SPARE}") { totalCount } }`)).whoCan.totalCount;
  assert.equal(await holders(), workload.users.size + 1);
  const probe = probeOf(server, headers, checks, probesASecond(settings));
  await probe.verify(5 * probesASecond(settings));
  const idle = await probe.during(() => sleep(4000 * settings.seconds));
  const revoke = async () => made(await tenant.as(LENDER).revoke({ id: "tree" }));
  const revoking = await profiled(settings, { [`stalls cascade ${size}`]: server }, () => probe.during(revoke));
  assert.equal(await holders(), 1);
  await probe.close();
  await server.stop();
  return { idle, revoking };
}

export async function measure(settings, report) {
  const neo4j = await startNeo4j(settings, report);
  if (!neo4j) return report.target("Stalls, start-up and growth on Neo4j", undefined, { text: "" });
  // Or the usual size would pay for Java's compiling and Neo4j's planning, and flatter the ratios.
  const warmUp = {
    ...settings,
    profile: undefined,
    "warm-up": { ...settings.usual, scale: Math.max(0.01, settings.scale / 4) },
  };
  await cascade(neo4j, warmUp, await store(neo4j, warmUp, "warm-up"));

  const tenants = {
    usual: await store(neo4j, settings, "usual"),
    large: await store(neo4j, settings, "large"),
  };
  progress("Starting up");
  const starts = await inRounds(fewRounds(settings), tenants, (tenant) => startUp(neo4j, settings, tenant));
  const [usual, large] = [await cascade(neo4j, settings, tenants.usual), await cascade(neo4j, settings, tenants.large)];
  keepLarge(settings, { id: tenants.large.id, hasChains: false });

  const cascadeOf = (size) => `a cascade of ${shown(tenants[size].workload.users.size)} runs`;
  report.table(
    `${probesASecond(settings)} AuthZEN checks a second, of the same tenant on the same server. One run of each.`,
    PROBE_COLUMNS,
    [
      probeRow("nothing else happens, at the large size", large.idle),
      probeRow("the usual policy applies", tenants.usual.apply),
      probeRow("the large policy applies", tenants.large.apply),
      probeRow(cascadeOf("usual"), usual.revoking),
      probeRow(cascadeOf("large"), large.revoking),
    ],
  );
  report.target("p99 of checks while the large policy applies, ms", [tenants.large.apply.p99], under(100));
  report.target(`p99 of checks while ${cascadeOf("large")}, ms`, [large.revoking.p99], under(100));
  reportGrowth(
    report,
    "Through `locum serve`, on Neo4j.",
    {
      "`locum apply` on Neo4j": { usual: [tenants.usual.apply.ms], large: [tenants.large.apply.ms] },
      "The cascade on Neo4j": { usual: [usual.revoking.ms], large: [large.revoking.ms] },
      "Start-up, from listening to the first answer": bothSizes(starts, "loading"),
    },
    { "Start-up, from a new process to the first answer": bothSizes(starts, "whole") },
  );
}
