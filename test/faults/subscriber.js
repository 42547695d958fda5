import { request } from "node:http";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { key } from "../real-data/processes.js";

/** Gives the response, of which nothing has been read; or nothing, if the server will not carry it. */
export function subscribe({ life }, tenant, after, fields = "revision") {
  const headers = {
    authorization: `Bearer ${key}`,
    "content-type": "application/json",
    accept: "text/event-stream",
    "x-locum-tenant": tenant,
  };
  const query = `subscription($after: Revision) { events(after: $after) { ${fields} } }`;
  return new Promise((resolve) => {
    if (life.killed) return resolve(undefined);
    request(`${life.url}/graphql`, { method: "POST", agent: false, headers }, (response) => {
      response.on("error", () => undefined);
      resolve(response.statusCode === 200 ? response : void response.destroy());
    })
      .on("error", () => resolve(undefined))
      .end(JSON.stringify({ query, variables: { after } }));
  });
}

/** Follows the log from a revision. Whenever its stream ends it goes on at any server, as the manual says. */
export class Subscriber {
  revisions = [];
  errors = [];
  #response;
  #going = true;

  constructor(tenant, after) {
    Object.assign(this, { tenant, after });
  }

  get last() {
    return this.revisions.at(-1) ?? this.after;
  }

  async follow(pickServer) {
    for (; this.#going; await sleep(50)) {
      const response = await subscribe(pickServer(), this.tenant, this.last);
      if (response) await this.read(response);
    }
  }

  /** Until the stream ends, or it has had `enough` events. */
  read(response, enough = Infinity) {
    this.#response = response;
    if (!this.#going) response.destroy();
    const take = (line) => {
      // The last line of a stream that is cut may be a part of one.
      if (response.destroyed || !line.startsWith("data: {")) return;
      const { data, errors } = JSON.parse(line.slice("data: ".length));
      if (errors) this.errors.push(errors[0].extensions.code);
      else if (this.revisions.push(data.events.revision) >= enough) response.destroy();
    };
    createInterface({ input: response })
      .on("line", take)
      .on("error", () => undefined);
    return new Promise((resolve) => (response.closed ? resolve() : response.on("close", resolve)));
  }

  stop() {
    this.#going = false;
    this.#response?.destroy();
  }
}
