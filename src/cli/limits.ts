import { InvalidArgumentError, Option, type Command } from "commander";
import type { Limits } from "../engine/index.js";
import type { ServerLimits } from "../http/index.js";
import { CannotRun } from "./cannot-run.js";

const ENGINE: Record<keyof Limits, string> = {
  recordsPerWrite: "entries and grants that one write creates",
  queuedWrites: "writes waiting in a tenant's queue",
  queuedBytes: "bytes of input waiting in a tenant's queue",
  recipients: "recipients of one request",
  idLength: "characters in an id",
  scopeLength: "characters in a scope",
  expressionLength: "characters in an expression",
  jsonBytes: "bytes of attrs or context",
  jsonDepth: "levels of attrs or context",
  levels: "levels of roles, groups or delegations",
};

const SERVER: Record<keyof ServerLimits, string> = {
  bodyBytes: "bytes in a request",
  policyBodyBytes: "bytes in an administrator's request with a policy",
  queryDepth: "depth of a query",
  queryCost: "cost of a query",
  pageSize: "entries in a page",
  checksPerBatch: "checks or entities in one batch",
  subscribers: "open subscriptions",
  writesPerSecond: "writes a second by an ordinary key or user",
  requestsInFlight: "requests under way, of all tenants together",
  bytesInFlight: "bytes in the bodies of those requests",
  waitMilliseconds: "milliseconds that a request waits on a busy server",
};

const flagOf = (limit: string) => `max-${limit.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
const variableOf = (limit: string) => `LOCUM_${flagOf(limit).replaceAll("-", "_").toUpperCase()}`;

function optionOf(limit: string, description: string): Option {
  return new Option(`--${flagOf(limit)} <n>`, description)
    .env(variableOf(limit))
    .helpGroup("Limits:")
    .argParser((text) => {
      if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
      throw new InvalidArgumentError("It must be a whole number, 1 or more.");
    });
}

/** Each limit is a flag and a variable. A command that serves nothing takes only the variables of the engine's. */
export function addLimitOptions(command: Command, serves: boolean): Command {
  for (const [limit, description] of Object.entries(serves ? { ...ENGINE, ...SERVER } : ENGINE)) {
    command.addOption(optionOf(limit, description).hideHelp(!serves));
  }
  return command;
}

export interface LimitSettings {
  readonly engine: Partial<Limits>;
  readonly server: Partial<ServerLimits>;
}

/** The limits that were set. */
export async function readLimits(flags: object): Promise<LimitSettings> {
  const known = [...Object.keys({ ...ENGINE, ...SERVER }), "staleness", "tenantIdle"].map(variableOf);
  const stray = Object.keys(process.env).find((name) => name.startsWith("LOCUM_MAX_") && !known.includes(name));
  if (stray !== undefined) {
    const near = (await import("../model/index.js")).nearest(stray, known);
    throw new CannotRun(`${stray} is not a setting. ${near ? `Did you mean ${near}?` : "See locum serve --help."}`);
  }
  const values = new Map<string, unknown>(Object.entries(flags));
  const given = (limits: Record<string, string>) =>
    Object.fromEntries(
      Object.keys(limits).flatMap((limit) => {
        const value = values.get(optionOf(limit, "").attributeName());
        return typeof value === "number" ? [[limit, value]] : [];
      }),
    );
  return { engine: given(ENGINE), server: given(SERVER) };
}
