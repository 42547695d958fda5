// A tenant on the memory store, whose writes and listings are timed through the library.
import assert from "node:assert/strict";
import { tenantOf } from "../../dist/engine/library/locum.js";
import { runOperation } from "../../dist/graphql/index.js";
import { openLocum } from "../../dist/index.js";
import { millisecondsOf } from "../harness/rounds.js";
import { checksOf, oracleOf } from "../workload/checks.js";
import { generate } from "../workload/generate.js";
import { pick, randomOf } from "../workload/random.js";
import { lendChains, LENDER, lendToAll, made, policyOf, SPARE } from "../workload/tenant.js";

export function setUp(terms) {
  const workload = generate(terms);
  const random = randomOf(terms.seed + 2);
  const isAllowed = oracleOf(workload);
  const checks = checksOf(workload, { ...terms, count: 2 * workload.users.size });
  let [locum, serial] = [undefined, 0];

  /** It also leaves holdings compiled, as in a tenant that is in use, so that writes pay for dropping them. */
  function verify() {
    for (const { user, permission, allowed } of checks) assert.equal(locum.can(user, permission), allowed);
  }

  /** Each write once, on someone new, leaving the tenant as it was. */
  async function writeEach(timed) {
    const user = pick(random, workload.ends);
    const { root, role } = workload.loanTo(user, random);
    const [permission] = workload.roles.get(role);
    const { created } = await timed("delegate", () => locum.as(root).delegate({ to: [{ user }], roles: [role] }));
    assert.equal(locum.can(user, permission), true);
    await timed("revoke", () => locum.as(root).revoke({ id: created[0].id }));
    await timed("assign", () => locum.operator.assign({ to: { user }, role }));
    assert.equal(locum.can(user, permission), true);
    await timed("unassign", () => locum.operator.unassign({ from: { user }, role }));
    await timed("updateUser", () => locum.operator.updateUser({ id: user, attrs: { desk: serial++ } }));
    assert.equal(locum.can(user, permission), isAllowed(user, permission));
  }

  return {
    /** Into a new, empty tenant. Milliseconds. */
    async apply() {
      await locum?.close();
      locum = undefined;
      const policy = policyOf(workload);
      globalThis.gc();
      return millisecondsOf(async () => (locum = await openLocum({ policy })));
    },

    async lend() {
      await lendChains(locum, workload);
      verify();
      globalThis.gc();
    },

    /** The mean of each write, in microseconds. */
    async writes(seconds) {
      const ms = {};
      async function timed(name, write) {
        const start = performance.now();
        const outcome = await write();
        ms[name] = (ms[name] ?? 0) + performance.now() - start;
        return made(outcome);
      }
      let count = 0;
      for (const end = performance.now() + seconds * 1000; performance.now() < end; count++) await writeEach(timed);
      return Object.fromEntries(Object.entries(ms).map(([name, total]) => [name, (1000 * total) / count]));
    },

    /** Lends one role to everyone, lists who has it, and revokes the top. Milliseconds. */
    async cascade() {
      const [id, { size }] = [`tree${serial++}`, workload.users];
      await lendToAll((user, input) => locum.as(user).delegate(input), workload, id);
      globalThis.gc();
      const listAll = () => assert.equal(locum.whoCan(SPARE).length, size + 1);
      const [whoCanFirst, whoCanAgain] = [await millisecondsOf(listAll), await millisecondsOf(listAll)];
      const revoke = async () => assert.equal(made(await locum.as(LENDER).revoke({ id })).ended.length, size);
      const cascade = await millisecondsOf(revoke);
      assert.deepEqual(locum.whoCan(SPARE), [LENDER]);
      return { whoCanFirst, whoCanAgain, cascade };
    },

    /** The library has no `candidates`, so this is GraphQL with no HTTP. Milliseconds. */
    candidates() {
      const query = `{ candidates(input: { roles: ["${SPARE}"] }) { totalCount } }`;
      const asking = { tenant: tenantOf(locum), caller: { actor: LENDER, user: LENDER, key: null } };
      return millisecondsOf(async () => {
        const { data, errors } = await runOperation(asking, { query });
        assert.equal(data?.candidates.totalCount, workload.users.size, errors?.[0].message);
      });
    },

    /** Of ordinary permissions, which about as many people have at either size. Milliseconds. */
    whoCan(seconds) {
      const sample = pick(random, workload.permissions);
      assert.deepEqual(locum.whoCan(sample), workload.ends.filter((user) => isAllowed(user, sample)).sort());
      const start = performance.now();
      let count = 0;
      for (; performance.now() < start + seconds * 1000; count++) locum.whoCan(pick(random, workload.permissions));
      return (performance.now() - start) / count;
    },
  };
}
