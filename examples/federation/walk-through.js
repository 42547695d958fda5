import assert from "node:assert/strict";

const approve = (id) => `mutation { approve(id: "${id}") { id approvedBy { email } approvedFor { email } } }`;
const approved = (id, by) => ({
  data: { approve: { id, approvedBy: { email: `${by}@example.com` }, approvedFor: { email: "ana@example.com" } } },
});
const denied = (field) => ({ data: { [field]: null }, errors: ["UNAUTHORIZED_FIELD_OR_TYPE"] });
const ME = '{ me { email can(permission: "invoice:approve", resource: { id: "berlin/1", attrs: { amount: 1200 } }) } }';

/** Each step is what happens, whose token is sent, the operation, and the answer with only the codes of its errors. */
const STEPS = [
  ["Someone who is not signed in sees no invoices.", "nobody", "{ invoices { id } }", denied("invoices")],
  ["Ben may not approve one, so the service never gets the mutation.", "ben", approve("1"), denied("approve")],
  [
    "Ana goes on holiday. She lends Ben approvals in Berlin, up to 10,000, and lets him pass them on once.",
    "ana",
    `mutation {
      locumDelegate(input: {
        id: "holiday", to: [{ user: "ben" }], permissions: ["invoice:approve"], scope: "berlin",
        when: "resource.attrs.amount <= 10000", validity: { for: "P14D" }, furtherSteps: 1
      }) { ok }
    }`,
    { data: { locumDelegate: { ok: true } } },
  ],
  [
    "One query joins the accounts service and Locum.",
    "ben",
    ME,
    { data: { me: { email: "ben@example.com", can: true } } },
  ],
  [
    "Ben's list leaves out the large invoice and the one from Paris.",
    "ben",
    "{ invoices { id } }",
    { data: { invoices: [{ id: "1" }, { id: "2" }, { id: "3" }] } },
  ],
  ["Ben approves, and the service is told for whom.", "ben", approve("1"), approved("1", "ben")],
  ["The large invoice is not his to approve.", "ben", approve("4"), denied("approve")],
  [
    "An AI agent's token says that it acts for Ben. That alone gives it nothing.",
    "bot for ben",
    approve("2"),
    denied("approve"),
  ],
  [
    "Ben lends the agent his approvals for an hour, up to 500.",
    "ben",
    `mutation {
      locumDelegate(input: {
        id: "to-bot", to: [{ user: "bot" }], permissions: ["invoice:approve"],
        when: "resource.attrs.amount <= 500", validity: { for: "PT1H" }
      }) { ok }
    }`,
    { data: { locumDelegate: { ok: true } } },
  ],
  [
    "The agent approves a small invoice, with the authority that came from Ana.",
    "bot for ben",
    approve("2"),
    approved("2", "bot"),
  ],
  ["It may not go over Ben's limit.", "bot for ben", approve("1"), denied("approve")],
  ["While it works for someone else, it has none of this.", "bot for cy", approve("3"), denied("approve")],
  [
    "Ana comes back early, and revokes. What Ben passed on ends too.",
    "ana",
    'mutation { locumRevoke(input: { id: "holiday" }) { ended { id endReason } } }',
    {
      data: {
        locumRevoke: {
          ended: [
            { id: "holiday", endReason: "REVOKED" },
            { id: "to-bot", endReason: "SOURCE_LOST" },
          ],
        },
      },
    },
  ],
  ["Ben may approve no more.", "ben", approve("3"), denied("approve")],
  ["Nor may the agent, whose token is still valid.", "bot for ben", approve("3"), denied("approve")],
  [
    "The service has just the two approvals.",
    "ana",
    "{ invoices { approvedBy { id } } }",
    { data: { invoices: [{ id: "ben" }, { id: "bot" }, null, null, null].map((approvedBy) => ({ approvedBy })) } },
  ],
];

/** The claims of each caller's token. `act` (RFC 8693) names who acts, and `sub` for whom. */
export const CALLERS = {
  ana: { sub: "ana" },
  ben: { sub: "ben" },
  "bot for ben": { sub: "ben", act: { sub: "bot" } },
  "bot for cy": { sub: "cy", act: { sub: "bot" } },
};

/** Prints each step, and throws at the first answer that is not as told. */
export async function walkThrough(url, tokens) {
  for (const [index, [story, caller, query, expected]] of STEPS.entries()) {
    const response = await fetch(url, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        ...(tokens[caller] && { authorization: `Bearer ${tokens[caller]}` }),
      },
      body: JSON.stringify({ query }),
    });
    const { data, errors } = await response.json();
    const answer = { data, ...(errors && { errors: errors.map(({ extensions }) => extensions.code) }) };
    console.log(`${index + 1}. ${story}\n    ${caller}: ${query}\n    => ${JSON.stringify(answer)}\n`);
    assert.deepEqual(answer, expected, `Step ${index + 1} did not go as told: ${JSON.stringify(errors ?? data)}`);
  }
  console.log(`All ${STEPS.length} steps went as told.`);
}
