// The two services. Neither decides anything: they trust the gateway's headers, so only it may be able to reach them.
import { readFileSync } from "node:fs";
import { serveSubgraph } from "./subgraph.js";

const sdlOf = (name) => readFileSync(new URL(`${name}.graphql`, import.meta.url), "utf8");
const userIn = (header) => (header === undefined ? null : { id: decodeURIComponent(header) });

export function startAccounts() {
  const account = ({ id }) => ({ id, email: `${id}@example.com` });
  return serveSubgraph(sdlOf("accounts"), {
    fields: { me: (_, headers) => account(userIn(headers["x-locum-user"])) },
    entities: { User: account },
  });
}

export function startInvoices() {
  const invoices = [
    { id: "1", region: "berlin", amount: 1200 },
    { id: "2", region: "berlin", amount: 300 },
    { id: "3", region: "berlin", amount: 450 },
    { id: "4", region: "berlin", amount: 90000 },
    { id: "5", region: "paris", amount: 700 },
  ];
  const invoice = ({ id }) => invoices.find((each) => each.id === id);
  return serveSubgraph(sdlOf("invoices"), {
    fields: {
      invoices: () => invoices,
      approve: (args, headers) =>
        Object.assign(invoice(args), {
          approvedBy: userIn(headers["x-locum-user"]),
          approvedFor: userIn(headers["x-locum-principal"]),
        }),
    },
    entities: { Invoice: invoice },
  });
}
