import { Agent, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { key } from "../real-data/processes.js";
import { until } from "./waiting.js";

/** It drops an idle connection long before a server would, so that no request is sent on one that is closing. */
const agent = new Agent({ keepAlive: true, timeout: 10_000 });

/** Never throws. `error` is the first error's code; or NOT_SENT, NO_ANSWER if the server was killed, or HUNG_UP. */
export function post(life, headers, query, variables) {
  if (life.killed) return sleep(20, { error: "NOT_SENT" });
  return new Promise((resolve) => {
    const broken = ({ message }) => resolve({ error: life.killed ? "NO_ANSWER" : "HUNG_UP", message });
    const all = { authorization: `Bearer ${key}`, "content-type": "application/json", ...headers };
    request(`${life.url}/graphql`, { method: "POST", agent, headers: all }, (response) => {
      response.toArray().then((chunks) => {
        const { data, errors } = JSON.parse(Buffer.concat(chunks));
        resolve(errors ? { error: errors[0].extensions.code, message: errors[0].message } : { data });
      }, broken);
    })
      .on("error", broken)
      .end(JSON.stringify({ query, variables }));
  });
}

const mutation = (command) => `mutation($input: ${command[0].toUpperCase()}${command.slice(1)}Input!) {
  answer: ${command}(input: $input) { ok revision refusals { code } created { id } ended { id } }
}`;
const CHECK = `query($input: CheckInput!, $atLeast: Revision) {
  answer: check(input: $input, atLeast: $atLeast) { allowed revision }
}`;

/** The users of one tenant. They note all that they ask and are told, and when. */
export class Clients {
  writes = [];
  checks = [];
  #tags = 0;

  constructor(tenant) {
    this.tenant = tenant;
  }

  /** What the checker need not know of. */
  ask(server, query, variables, headers) {
    return post(server.life, { "x-locum-tenant": this.tenant, ...headers }, query, variables);
  }

  /** Asks until there is an answer, so it must be safe to repeat. */
  async insist(server, query, variables) {
    let last;
    const answered = async () => (last = await this.ask(server, query, variables)).data;
    return until(`${server.name} to answer ${query}`, answered).catch((error) => {
      throw new Error(`${error.message} It last said ${last?.error}: ${last?.message}`);
    });
  }

  /** Its `reason` is what the checker knows it by in the log. */
  newWrite(user, command, input) {
    return { user, command, input: { ...input, reason: `w${++this.#tags}` } };
  }

  async send(server, write) {
    const { user, command, input } = write;
    const noted = await this.#note(server, mutation(command), { input }, user && { "x-locum-user": user });
    const { ok, refusals, created, ended, ...rest } = noted;
    const outcome = !noted.error && {
      ok,
      refusals: refusals.map(({ code }) => code),
      created: created.map(({ id }) => id),
      ended: ended.map(({ id }) => id),
    };
    const record = { ...write, ...rest, ...outcome };
    this.writes.push(record);
    return record;
  }

  async check(server, user, permission, atLeast) {
    const noted = await this.#note(server, CHECK, { input: { user, permission }, atLeast });
    const record = { user, permission, atLeast, ...noted };
    this.checks.push(record);
    return record;
  }

  async #note(server, query, variables, headers) {
    const [name, sent] = [`${server.name} (${server.life.child.pid})`, Date.now()];
    const { data, ...failure } = await this.ask(server, query, variables, headers);
    return { server: name, sent, answered: Date.now(), ...failure, ...data?.answer };
  }
}
