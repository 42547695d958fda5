import { afterAll, beforeAll, expect, it } from "vitest";
import { serveOffice } from "../support/http.js";

const APP = "https://app.example.com";
let office;
beforeAll(async () => {
  office = await serveOffice({}, { corsOrigins: [APP] });
});
afterAll(() => office.close());

const corsOf = ({ headers }) => Object.fromEntries([...headers].filter(([name]) => name.startsWith("access-control-")));
const preflight = ({ server }, origin, route = "/graphql") =>
  fetch(server.url + route, {
    method: "OPTIONS",
    headers: {
      origin,
      "access-control-request-method": "POST",
      "access-control-request-headers": "authorization,content-type",
    },
  });

it.each(["/graphql", "/subgraph", "/access/v1/evaluation"])(
  "answers a preflight of %s, with no sign-in",
  async (route) => {
    const response = await preflight(office, APP, route);
    expect(response.status).toBe(204);
    expect(corsOf(response)).toEqual({
      "access-control-allow-origin": APP,
      "access-control-allow-methods": "GET, POST",
      "access-control-allow-headers": "authorization,content-type",
      "access-control-max-age": "600",
    });
  },
);

it("lets that origin read answers and errors, but signs nobody in", async () => {
  for (const [headers, status] of [
    [office.operator, 200],
    [{}, 401],
  ]) {
    const answer = await office.ask({ ...headers, origin: APP }, "{ revision }");
    expect([answer.status, answer.headers.get("access-control-allow-origin"), answer.headers.get("vary")]).toEqual([
      status,
      APP,
      "Origin",
    ]);
  }
});

it.each([`${APP}.example.org`, `${APP}:8443`, "http://app.example.com", "null"])("gives %s nothing", async (origin) => {
  expect(corsOf(await preflight(office, origin))).toEqual({});
  expect(corsOf(await office.ask({ ...office.operator, origin }, "{ revision }"))).toEqual({});
});

it("allows no origin by default", async () => {
  const plain = await serveOffice();
  expect(corsOf(await preflight(plain, APP).finally(() => plain.close()))).toEqual({});
});
