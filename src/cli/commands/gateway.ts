import { InvalidArgumentError, Option, type Command } from "commander";
import type { GatewaySettings } from "../../http/gateway-route.js";
import type { ContextSource } from "../../http/gateway-visitor.js";
import { CannotRun } from "../cannot-run.js";
import { addServeOptions, runServe, type ServeFlags } from "./serve.js";

interface Flags extends ServeFlags {
  subgraph?: { name: string; url: string }[];
  supergraph?: string;
  authorize: boolean;
  subgraphTimeout: string;
  pollInterval: string;
  tenant?: string[];
  context?: ContextSource[];
}

function addSubgraph(text: string, before: Flags["subgraph"] = []) {
  const [, name, url] = /^([A-Za-z][\w-]*)=(.+)$/.exec(text) ?? [];
  if (name && url) return [...before, { name, url }];
  throw new InvalidArgumentError("Write it like invoices=http://127.0.0.1:4001/graphql.");
}

function addTenant(id: string, before: string[] = []) {
  if (/^[a-z0-9-]{1,63}$/.test(id)) return [...before, id];
  throw new InvalidArgumentError("A tenant's id is 1 to 63 lower-case letters, digits and hyphens.");
}

function addContext(text: string, before: ContextSource[] = []): ContextSource[] {
  const [, key, from, name] = /^([^=]+)=(claim|header):(.+)$/.exec(text) ?? [];
  if (!key || !name) throw new InvalidArgumentError("Write it like mfa=claim:amr or ip=header:x-real-ip.");
  if (before.some((each) => each.key === key)) throw new InvalidArgumentError(`The key ${key} is given twice.`);
  return [...before, from === "claim" ? { key, from, name } : { key, from: "header", name: name.toLowerCase() }];
}

export function addGatewayCommand(program: Command): void {
  const command = program
    .command("gateway")
    .description("serve one federated API, and enforce its directives")
    .option("--subgraph <name=url...>", "compose these, and Locum's own subgraph", addSubgraph)
    .addOption(
      new Option("--supergraph <file>", "serve a supergraph that was composed elsewhere").conflicts("subgraph"),
    )
    .option("--no-authorize", "accept a supergraph that has no @authorize")
    .addOption(
      new Option("--subgraph-timeout <duration>", "the deadline for one call of a subgraph")
        .env("LOCUM_SUBGRAPH_TIMEOUT")
        .default("PT10S"),
    )
    .addOption(
      new Option("--poll-interval <duration>", "how often to look for a new supergraph")
        .env("LOCUM_POLL_INTERVAL")
        .default("PT2S"),
    )
    .option("--tenant <id...>", "the tenants whose callers are served (default: default)", addTenant)
    .option(
      "--context <key=source...>",
      "fill a key of each check's context from claim:NAME or header:NAME",
      addContext,
    );
  addServeOptions(command)
    .addHelpText(
      "after",
      `
It needs the settings of locum serve. Subgraphs must be reachable only through it.

Example:
  LOCUM_OPERATOR_KEY=... locum gateway --memory --policy policy.yaml \\
    --subgraph invoices=http://127.0.0.1:4001/graphql`,
    )
    .action(runGateway);
}

function supergraphOf({ subgraph, supergraph, authorize }: Flags): GatewaySettings["supergraph"] {
  if (supergraph !== undefined) return { file: supergraph, needsAuthorize: authorize };
  if (!subgraph) throw new CannotRun("Give --subgraph NAME=URL for each subgraph, or --supergraph FILE.");
  if (!authorize) throw new CannotRun("--no-authorize goes only with --supergraph. It switches no directive off.");
  return { subgraphs: subgraph };
}

const A_DAY = 86_400_000;

async function millisecondsOf(flag: string, duration: string): Promise<number> {
  const { addDuration, isDuration } = await import("../../model/index.js");
  const length = isDuration(duration) ? addDuration(0, duration) : 0;
  if (length > 0 && length <= A_DAY) return length;
  throw new CannotRun(
    `${flag} must be an ISO 8601 duration above zero and up to a day, such as PT10S, not "${duration}".`,
  );
}

async function runGateway(flags: Flags): Promise<void> {
  const settings: GatewaySettings = {
    supergraph: supergraphOf(flags),
    deadline: await millisecondsOf("--subgraph-timeout", flags.subgraphTimeout),
    pollInterval: await millisecondsOf("--poll-interval", flags.pollInterval),
    tenants: flags.tenant ?? ["default"],
    context: flags.context ?? [],
  };
  // The planner is a native module, which no other command needs.
  await import("@graphql-hive/router-query-planner").catch((cause: unknown) => {
    throw new CannotRun(
      "The gateway's query planner does not load. It runs on Linux with glibc and on macOS, on x64 and arm64.",
      { cause },
    );
  });
  const { serveGateway } = await import("../../http/gateway-route.js");
  await runServe(flags, { serveApi: serveGateway(settings) });
}
