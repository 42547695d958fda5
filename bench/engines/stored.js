// A tenant on Neo4j, whose writes are timed through the library, and its twin, which gets the same statements bare.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { openLocum } from "../../dist/index.js";
import { closedLoop } from "../harness/load.js";
import { median, millisecondsOf } from "../harness/rounds.js";
import { generate } from "../workload/generate.js";
import { pick, randomOf } from "../workload/random.js";
import { lendChains, made, policyOf } from "../workload/tenant.js";
import { bareTransactions, renamed, statementsOf } from "./bare.js";

export async function setUp({ neo4j, size }) {
  const workload = generate(size);
  const random = randomOf(size.seed + 2);
  const [tenant, twin] = [`bench-${randomUUID()}`, `bench-${randomUUID()}`];
  async function load(tenant) {
    const locum = await openLocum({ neo4j, tenant, policy: policyOf(workload) });
    await lendChains(locum, workload);
    return locum;
  }
  const [locum] = await Promise.all([load(tenant), load(twin).then((each) => each.close())]);
  const sendBare = bareTransactions(neo4j);
  const mirrored = [];

  function newLoan() {
    const user = pick(random, workload.ends);
    const { root, role } = workload.loanTo(user, random);
    return { root, user, role, id: undefined };
  }

  async function delegate(loan) {
    const { root, user, role } = loan;
    loan.id = made(await locum.as(root).delegate({ to: [{ user }], roles: [role] })).created[0].id;
  }

  const verify = (asked, { user, role, id }) =>
    assert.equal(asked.can(user, workload.roles.get(role)[0], { via: id }), true);

  return {
    /** One `delegate` and then its statements, by turns. The median milliseconds of each. */
    async besideBare(seconds) {
      const [own, bare] = [[], []];
      let statements;
      await closedLoop(1, seconds, async () => {
        const loan = newLoan();
        statements = await statementsOf(async () => own.push(await millisecondsOf(() => delegate(loan))));
        const forTwin = renamed(statements, tenant, twin);
        let session;
        bare.push(await millisecondsOf(async () => (session = await sendBare(forTwin))));
        await session.close();
        verify(locum, loan);
        mirrored.push(loan);
      });
      return { own: median(own), bare: median(bare), statements: statements.length };
    },

    /** The bare transactions did the whole work, if Locum finds each delegation in the twin. */
    async verifyTwin() {
      const other = await openLocum({ neo4j, tenant: twin });
      for (const loan of mirrored) verify(other, loan);
      await other.close();
    },

    /** Delegations a second. */
    async rate(writers, seconds) {
      const { perSecond } = await closedLoop(writers, seconds, async () => {
        const loan = newLoan();
        await delegate(loan);
        verify(locum, loan);
      });
      return perSecond;
    },
  };
}
