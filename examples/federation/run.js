// Starts two services, an issuer of tokens and the gateway, all on loopback, and walks through a delegation.
// With --stay it then keeps running, for requests of your own.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { startIssuer } from "./issuer.js";
import { startAccounts, startInvoices } from "./services.js";
import { CALLERS, walkThrough } from "./walk-through.js";

const { stay } = parseArgs({ options: { stay: { type: "boolean" } } }).values;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const AUDIENCE = "invoices-example";

const [accounts, invoices, issuer] = await Promise.all([startAccounts(), startInvoices(), startIssuer(AUDIENCE)]);
const gateway = spawn(
  process.execPath,
  [
    ...[here("../../dist/cli/main.js"), "gateway", "--memory", "--policy", here("policy.yaml")],
    ...["--subgraph", `accounts=${accounts}`, "--subgraph", `invoices=${invoices}`],
    ...["--port", "0", "--log-level", "warn"],
  ],
  {
    env: { LOCUM_OIDC_ISSUER: issuer.url, LOCUM_OIDC_AUDIENCE: AUDIENCE, LOCUM_OPERATOR_KEY: randomUUID() },
    stdio: ["ignore", "pipe", "inherit"],
  },
);
process.on("exit", () => gateway.kill());
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit());

const [line] = await Promise.race([once(gateway.stdout, "data"), once(gateway, "close")]);
const [, origin] = /Locum is ready at (\S+)/.exec(String(line)) ?? [];
if (!origin) throw new Error("The gateway did not start.");

const tokens = {};
for (const [caller, claims] of Object.entries(CALLERS)) tokens[caller] = await issuer.tokenOf(claims);
await walkThrough(`${origin}/graphql`, tokens);
if (!stay) process.exit();

console.log(`\nThe gateway is at ${origin}/graphql until Ctrl-C. Send one of these as the header Authorization:`);
for (const [caller, token] of Object.entries(tokens)) console.log(`\n${caller}:\nBearer ${token}`);
