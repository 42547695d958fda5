import { request as httpRequest } from "node:http";
import { pino } from "pino";
import { OPERATOR, openEngine } from "../../src/engine/index.js";
import { startServer } from "../../src/http/index.js";
import { openOffice } from "./office.js";

export const OPERATOR_KEY = "the-operator's-key";

/** A server on loopback, in memory, with the tenant `office`. */
export async function serveOffice(limits = {}, options = {}) {
  const engine = await openEngine();
  const office = await openOffice(engine);
  const lines: string[] = [];
  const log = pino({ level: "debug" }, { write: (line) => void lines.push(line) });
  const server = await startServer({
    engine,
    host: "127.0.0.1",
    port: 0,
    operatorKey: OPERATOR_KEY,
    // A busy machine would shed requests, which only the tests that set this limit mean to see.
    limits: { waitMilliseconds: 600_000, ...limits },
    log,
    ...options,
  });
  const operator = { authorization: `Bearer ${OPERATOR_KEY}`, "x-locum-tenant": "office" };

  async function post(headers, body, route = "/graphql") {
    const response = await fetch(server.url + route, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body,
    });
    return { status: response.status, headers: response.headers, ...JSON.parse(await response.text()) };
  }

  return {
    ...office,
    engine,
    server,
    log,
    lines,
    operator,
    post,
    ask: (headers, query: string, variables?) => post(headers, JSON.stringify({ query, variables })),
    askSubgraph: (headers, query: string, variables?) =>
      post(headers, JSON.stringify({ query, variables }), "/subgraph"),

    /** The headers that sign a user in with a new key. */
    async keyOf(user: string, until?: string) {
      const { key } = await office.tenant.createKey(OPERATOR, { user, until });
      return { authorization: `Bearer ${key.secret}` };
    },

    /** A request whose body is still to be written. */
    begin(headers) {
      const request = httpRequest(`${server.url}/graphql`, {
        method: "POST",
        headers: { "content-type": "application/json", ...headers },
      });
      const answer = new Promise<{ status; data; errors }>((resolve, reject) => {
        request.on("error", reject).on("response", async (response) => {
          const text = Buffer.concat(await response.toArray()).toString();
          resolve({ status: response.statusCode, ...JSON.parse(text) });
        });
      });
      request.flushHeaders();
      return { request, answer };
    },

    async close() {
      await server.close();
      await engine.close();
    },
  };
}
