import assert from "node:assert/strict";

const POLICY = {
  permissions: { spend: {}, buy: {} },
  roles: { owner: { permissions: ["spend", "buy"] } },
  users: { owner: { roles: ["owner"], attrs: { credit: 50 } }, agent: {}, helper: {} },
  delegationRules: { agents: { from: "owner", maxDepth: 2 } },
  usageRules: {
    paid: {
      permission: "buy",
      before: "subject.attrs.credit >= 1",
      onStart: { "subject.credit": "subject.attrs.credit - 1" },
    },
  },
};

/** Sends 200 uses at once to two servers, against an allowance of 50 that a tree shares and against a credit of 50. */
export async function budgets(trial) {
  const { clients, servers } = trial;
  async function write(server, name, input) {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input`;
    const query = `mutation($input: ${type}!) { answer: ${name}(input: $input) { ok refusals { code } } }`;
    return (await clients.insist(server, query, { input })).answer;
  }
  const loan = (id, onBehalfOf, user, furtherSteps) => {
    return { id, onBehalfOf, to: [{ user }], roles: ["owner"], furtherSteps, allowance: { uses: 50 } };
  };
  assert((await write(servers[0], "applyPolicy", { document: POLICY })).ok);
  assert((await write(servers[0], "delegate", loan("top", "owner", "agent", 1))).ok);
  assert((await write(servers[1], "delegate", loan("below", "agent", "helper", 0))).ok);

  for (const [what, permission, userOf, code] of [
    ["an allowance", "spend", (i) => (i % 3 ? "agent" : "helper"), "ALLOWANCE_USED_UP"],
    ["credit", "buy", () => "owner", "DENIED"],
  ]) {
    const outcomes = await Promise.all(
      Array.from({ length: 200 }, (_, i) =>
        write(servers[i % 2], "startUse", { id: `${permission}-${i}`, user: userOf(i), permission }),
      ),
    );
    const booked = outcomes.filter(({ ok }) => ok).length;
    const refused = outcomes.filter(({ refusals }) => refusals[0]?.code === code).length;
    assert.deepEqual({ booked, refused }, { booked: 50, refused: 150 }, `Against ${what} of 50`);
    trial.count(`booked against ${what}`, booked);
    trial.count(`refused against ${what}`, refused);
  }
  return trial.counts;
}
