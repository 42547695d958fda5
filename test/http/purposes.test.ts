import { afterAll, beforeAll, expect, it } from "vitest";
import { openLocum } from "../../src/index.js";
import { locum } from "../support/command.js";
import { OPERATOR_KEY, serveOffice } from "../support/http.js";

const document = {
  permissions: { "patient:read": {} },
  roles: { analyst: { permissions: ["patient:read"] } },
  users: { ida: { roles: ["analyst"] } },
  purposes: { research: { oneOf: { trial: { cost: 0.5 } }, by: { role: "analyst" } }, trial: {} },
  disclosures: { coarse: { permission: "patient:read", purpose: "research", level: "HIGH" } },
  resources: {
    "patient/1": {},
    "patient/2": { attrs: { privacy: { research: { "patient:read": { minTrust: 0.9 } } } } },
  },
};

let office;
beforeAll(async () => {
  office = await serveOffice();
  await office.write(null, "applyPolicy", { document });
});
afterAll(() => office.close());

async function authzen(route: string, context?: object) {
  const body = {
    subject: { type: "user", id: "ida" },
    action: { name: "read" },
    resource: { type: "patient", id: "1" },
  };
  const response = await fetch(`${office.server.url}/access/v1/${route}`, {
    method: "POST",
    headers: {
      authorization: `Bearer ${OPERATOR_KEY}`,
      "x-locum-tenant": "office",
      "content-type": "application/json",
    },
    body: JSON.stringify({ ...body, context }),
  });
  return response.json();
}

it("AuthZEN takes the purpose from the context, in decisions and in searches", async () => {
  const research = { purpose: "research" };
  expect(await authzen("evaluation", research)).toMatchObject({ decision: true, context: { level: "HIGH" } });
  // A part of a purpose is not below it.
  for (const context of [undefined, { purpose: "trial" }, { purpose: ["research"] }])
    expect(await authzen("evaluation", context)).toMatchObject({ decision: false });
  const found = async (context?) => {
    const pages = await Promise.all(
      ["subject", "resource", "action"].map((each) => authzen(`search/${each}`, context)),
    );
    return pages.map(({ results }) => results.map(({ id, name }) => id ?? name));
  };
  expect(await found(research)).toEqual([["ida"], ["1"], ["read"]]);
  expect(await found()).toEqual([[], [], []]);
});

it("locum check names a purpose, and prints the level", async () => {
  const env = { LOCUM_URL: office.server.url, LOCUM_KEY: OPERATOR_KEY };
  expect(
    await locum(["check", "ida", "patient:read", "--tenant", "office", "--purpose", "research"], { env }),
  ).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^allowed at level HIGH: .* for "research"/),
  });
});

it("the library agrees, and refuses a purpose where it would not count", async () => {
  const library = await openLocum({ policy: document });
  const options = { purpose: "research" };
  expect(library.check({ user: "ida", permission: "patient:read", ...options }).level).toBe("HIGH");
  expect([library.can("ida", "patient:read"), library.can("ida", "patient:read", options)]).toEqual([false, true]);
  expect([library.whatCan("ida"), library.whatCan("ida", options)]).toEqual([[], ["patient:read"]]);
  expect([library.whoCan("patient:read"), library.whoCan("patient:read", options)]).toEqual([[], ["ida"]]);
  expect(library.whereCan("ida", "patient:read")).toEqual([]);
  expect(() => library.whereCan("ida", "patient:read", options)).toThrow("purpose");
  await library.close();
});
