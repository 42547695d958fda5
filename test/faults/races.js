import { setTimeout as sleep } from "node:timers/promises";
import { until } from "./waiting.js";

const ROLES = ["order", "pay", "audit", "lead", "key", "chain"];
const PEOPLE = ["ana", "ben", "cy", "di", "ed"];

/** Each lane has people and roles of its own, and runs one race at a time. A role's one permission has its name. */
export function policyFor(lanes) {
  const policy = { permissions: {}, roles: {}, users: {}, delegationRules: {}, constraints: {} };
  for (let lane = 0; lane < lanes; lane++) {
    const own = (name) => `${name}-${lane}`;
    for (const person of PEOPLE) policy.users[own(person)] = {};
    for (const role of ROLES.map(own)) {
      policy.permissions[role] = {};
      policy.roles[role] = { permissions: [role] };
      policy.delegationRules[role] = { from: role, maxDepth: null, ...(role === own("lead") && { maxWidth: 2 }) };
    }
    policy.constraints[own("apart")] = { kind: "SEPARATE_ROLES", roles: ["order", "pay", "audit"].map(own), max: 1 };
    policy.constraints[own("few")] = { kind: "MAX_HOLDERS", role: own("key"), max: 2 };
  }
  return policy;
}

/** One client, who sends to `servers`. */
export class Lane {
  /** What its readers ask about: the last thing that it tried to give. */
  watched;
  #assigned = [];
  /** How many of the writes that it insisted on have been answered. */
  outcomes = 0;
  #ids = 0;

  constructor(number, clients, servers, chance) {
    Object.assign(this, { number, clients, servers, chance });
    this.watched = [this.own("ana"), this.own("chain")];
  }

  own = (name) => `${name}-${this.number}`;

  assigning(person, role, id) {
    const [user, named] = (this.watched = [this.own(person), this.own(role)]);
    this.#assigned.push({ from: { user }, role: named });
    return this.clients.newWrite(null, "assign", { id, to: { user }, role: named });
  }

  lending(from, source, people, role, more) {
    this.watched = [this.own(people[0]), this.own(role)];
    const to = people.map((person) => ({ user: this.own(person) }));
    const input = { source, to, roles: [this.own(role)], furtherSteps: null, ...more };
    return this.clients.newWrite(this.own(from), "delegate", input);
  }

  /** Sends a write with a chosen id until its outcome is known, as the manual says one may. Gives the id. */
  async establish(writeWith) {
    const id = this.own(`grant-${++this.#ids}`);
    const write = writeWith(id);
    await this.#insist(() => write);
    return id;
  }

  assign = (person, role) => this.establish((id) => this.assigning(person, role, id));

  /** Each write goes to another server, all at once. Whether all were told an outcome. */
  async race(writes) {
    const servers = this.chance.shuffled(this.servers);
    const sending = this.chance
      .shuffled(writes)
      .map((write, i) => this.clients.send(servers[i % servers.length], write));
    const answers = await Promise.all(sending);
    await this.#lookAfter(this.chance.pick(answers));
    return answers.every(({ error }) => !error);
  }

  /** Ending the assignments ends all that was lent, even by writes whose outcome nobody knows. */
  async clear() {
    const unassign = (input) => this.#insist(() => this.clients.newWrite(null, "unassign", input));
    const answers = await Promise.all(this.#assigned.splice(0).map(unassign));
    await this.#lookAfter(this.chance.pick(answers));
  }

  #lookAfter({ revision }) {
    return this.clients.check(this.chance.pick(this.servers), ...this.watched, revision);
  }

  async #insist(nextWrite) {
    const outcome = await until(`an outcome in lane ${this.number}`, async () => {
      const answer = await this.clients.send(this.chance.pick(this.servers), nextWrite());
      return !answer.error && answer;
    });
    this.outcomes++;
    return outcome;
  }
}

/** In each of these every write would go through alone, and they cannot all stand. */
export const RACES = {
  async separation(lane) {
    const holders = { order: "ana", pay: "ben", audit: "cy" };
    const give = async ([role, holder]) =>
      lane.chance.below(4) === 0
        ? lane.assigning("di", role)
        : lane.lending(holder, await lane.assign(holder, role), ["di"], role);
    return lane.race(await Promise.all(Object.entries(holders).map(give)));
  },

  async width(lane) {
    const source = await lane.assign("ana", "lead");
    const recipients = [["ben"], ["cy"], lane.chance.pick([["di"], ["di", "ed"]])];
    return lane.race(recipients.map((people) => lane.lending("ana", source, people, "lead")));
  },

  async cardinality(lane) {
    const source = await lane.assign("ana", "key");
    const give = (person) =>
      lane.chance.below(3) === 0 ? lane.assigning(person, "key") : lane.lending("ana", source, [person], "key");
    return lane.race(["ben", "cy", "di"].map(give));
  },

  async revocation(lane) {
    const root = await lane.assign("ana", "chain");
    const source = await lane.establish((id) => lane.lending("ana", root, ["ben"], "chain", { id }));
    return lane.race([
      lane.clients.newWrite(lane.own("ana"), "revoke", { id: source }),
      lane.lending("ben", source, ["cy"], "chain"),
      lane.lending("ben", source, ["di", "ed"], "chain"),
    ]);
  },
};

/** Lends for a second or two, passes that on, and lets it run out. */
export async function expiry(lane) {
  const seconds = 1 + lane.chance.below(2);
  const validity = { for: `PT${seconds}S` };
  const root = await lane.assign("ana", "chain");
  const source = await lane.establish((id) => lane.lending("ana", root, ["ben"], "chain", { id, validity }));
  await lane.race([lane.lending("ben", source, ["cy"], "chain")]);
  await sleep((seconds + 1) * 1000);
}
