import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { judge } from "./checker/judge.js";
import { Clients } from "./clients.js";
import { STALENESS } from "./cluster.js";
import { expiry, Lane, policyFor, RACES } from "./races.js";
import { readStored } from "./stored.js";
import { Subscriber } from "./subscriber.js";
import { soon, until } from "./waiting.js";

export const LANES = 24;
const POLICY = policyFor(LANES);

/** One row's run, in a tenant of its own: the traffic, what is counted, and the verdict. */
export class Trial {
  counts = {};
  #loops = [];
  #lanes = [];
  #subscribers = [];
  #failure;
  #going = true;

  constructor(name, cluster, chance) {
    Object.assign(this, { neo4j: cluster.neo4j, servers: cluster.servers, chance, clients: new Clients(name) });
  }

  async open() {
    const { clients, servers } = this;
    const create = "mutation($id: ID!) { createTenant(input: { id: $id }) { ok } }";
    await new Clients("default").insist(servers[0], create, { id: clients.tenant });
    const apply = "mutation($document: JSON!) { applyPolicy(input: { document: $document }) { refusals { message } } }";
    assert.deepEqual((await clients.insist(servers[0], apply, { document: POLICY })).applyPolicy.refusals, []);
    await Promise.all(servers.map((server) => clients.insist(server, "{ revision }")));
  }

  count(what, more = 1) {
    this.counts[what] = (this.counts[what] ?? 0) + more;
  }

  most(what, value) {
    this.counts[what] = Math.max(this.counts[what] ?? 0, value);
  }

  newLane(servers = this.servers) {
    const number = this.#lanes.length;
    assert(number < LANES, "The policy has no more lanes.");
    this.#lanes.push(new Lane(number, this.clients, servers, this.chance.fork(number)));
    return this.#lanes.at(-1);
  }

  /** Repeats a step until `quiet`. */
  keep(step) {
    const loop = async () => {
      while (this.#going) await step();
    };
    this.#loops.push(loop().catch((error) => (this.#failure ??= error)));
  }

  keepPlaying(play, servers) {
    const lane = this.newLane(servers);
    this.keep(() => play(lane).then(() => lane.clear()));
  }

  keepChecking() {
    for (const server of this.servers) {
      const chance = this.chance.fork(server.name);
      this.keep(async () => {
        await this.clients.check(server, ...chance.pick(this.#lanes).watched);
        await sleep(20);
      });
    }
  }

  /** The next verdict waits for it to reach the end of the log. */
  newSubscriber(after) {
    this.#subscribers.push(new Subscriber(this.clients.tenant, after));
    return this.#subscribers.at(-1);
  }

  keepFollowing(after, servers = this.servers) {
    const chance = this.chance.fork("subscriber");
    void this.newSubscriber(after).follow(() => chance.pick(servers));
  }

  /** The usual traffic. Each server has a client of its own too, who goes on while the others wait for a frozen one. */
  async bustle() {
    if (this.#subscribers.length === 0) {
      this.keepFollowing((await this.clients.insist(this.servers[0], "{ revision }")).revision);
    }
    const anyRace = (lane) => lane.chance.pick(Object.values(RACES))(lane);
    for (let i = 0; i < 3; i++) this.keepPlaying(anyRace);
    for (const server of this.servers) this.keepPlaying(anyRace, [server]);
    this.keepPlaying(expiry);
    this.keepChecking();
    await this.working();
  }

  /** Waits for an answer of these to a request that is sent from now on. */
  heard(what, records, server, fits, patience) {
    const [from, since] = [records.length, Date.now()];
    const matches = (each) => each.server.startsWith(server.name) && each.sent >= since && fits(each);
    return until(`${what} from ${server.name}`, () => records.slice(from).find(matches), patience);
  }

  /** Waits until each server has stored a write and answered a check. */
  working(servers = this.servers, patience) {
    const { writes, checks } = this.clients;
    return Promise.all(
      servers.flatMap((server) => [
        this.heard("a write", writes, server, ({ ok }) => ok, patience),
        this.heard("a check", checks, server, ({ error }) => !error, patience),
      ]),
    );
  }

  /** Waits until every client has got further. */
  async everyLaneMoving() {
    const before = this.#lanes.map(({ outcomes }) => outcomes);
    await until("every lane to get further", () => {
      if (this.#failure) throw this.#failure;
      return this.#lanes.every(({ outcomes }, i) => outcomes > before[i]);
    });
  }

  /** Lets the traffic finish what it has begun. */
  async quiet() {
    this.#going = false;
    await soon("the clients to finish", Promise.all(this.#loops.splice(0)));
    if (this.#failure) throw this.#failure;
    this.#going = true;
  }

  /** Holds all that the clients have noted against what is stored. */
  async verdict(terms = {}) {
    await this.quiet();
    const { writes, checks, tenant } = this.clients;
    const stored = await readStored(this.neo4j.running, tenant);
    const last = `${stored.head.revision}-${stored.head.token}`;
    for (const server of this.servers) {
      for (const { watched } of this.#lanes) {
        await until(`${server.name} to reach the end of the log`, async () => {
          return !(await this.clients.check(server, ...watched, last)).error;
        });
      }
    }
    const subscribers = this.#subscribers.splice(0);
    for (const each of subscribers) {
      await until("a subscriber to reach the end of the log", () => Number.parseInt(each.last) >= stored.head.revision);
      each.stop();
    }
    const bounds = { staleness: STALENESS, clockLag: STALENESS };
    const history = { policy: POLICY, ...bounds, writes, checks, subscribers, ...stored, ...terms };
    const { breaches, counts } = judge(history);
    if (breaches.length === 0) return { ...this.counts, ...counts };
    const lines = breaches.slice(0, 10).map(({ kind, detail }) => `${kind}: ${detail}`);
    throw Object.assign(new Error([`${breaches.length} breaches.`, ...lines].join("\n")), { history });
  }
}
