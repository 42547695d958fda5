import { InvalidArgumentError, Option, type Command } from "commander";
import type { Neo4jSettings } from "../engine/index.js";
import type { ServerOptions } from "../http/index.js";
import { CannotRun } from "./cannot-run.js";
import type { Draining } from "./stopping.js";
import { tell } from "./terminal.js";

/** An empty variable counts as unset, because Compose and CI systems pass on unset ones that way. */
export function dropEmptySettings(): void {
  for (const [name, value] of Object.entries(process.env)) {
    if (/^(LOCUM|NEO4J)_/.test(name) && value === "") Reflect.deleteProperty(process.env, name);
  }
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("A port is from 0 to 65535.");
}

export function portOption(): Option {
  return new Option("--port <port>", "the port to listen on; 0 picks a free one").default(4000).argParser(parsePort);
}

export interface ServerFlags {
  readonly port: number;
  readonly logLevel: string;
  readonly logDecisions?: ServerOptions["logDecisions"];
  readonly retention?: string;
  readonly maxStaleness?: string;
  readonly maxTenantIdle: string;
  readonly drainDelay: string;
  readonly drainTimeout: string;
  readonly userType?: string;
}

export function addServerOptions(command: Command, logLevel: string): Command {
  return command
    .addOption(
      new Option("--log-level <level>", "the least that is logged, as JSON on standard error")
        .env("LOCUM_LOG_LEVEL")
        .choices(["debug", "info", "warn", "error", "silent"])
        .default(logLevel),
    )
    .addOption(
      new Option("--log-decisions <which>", "the checks that are logged, whatever the level")
        .env("LOCUM_LOG_DECISIONS")
        .choices(["none", "delegated", "all"])
        .default("none"),
    )
    .addOption(
      new Option("--retention <duration>", "how long every tenant's events are kept (default: for ever)").env(
        "LOCUM_RETENTION",
      ),
    )
    .addOption(
      new Option("--max-staleness <duration>", "how long to answer without reaching Neo4j (default: PT10S)").env(
        "LOCUM_MAX_STALENESS",
      ),
    )
    .addOption(
      new Option("--max-tenant-idle <duration>", "how long an unused tenant stays in memory")
        .env("LOCUM_MAX_TENANT_IDLE")
        .default("PT1H"),
    )
    .addOption(
      new Option("--drain-delay <duration>", "how long to go on serving, not ready, after SIGTERM")
        .env("LOCUM_DRAIN_DELAY")
        .default("PT0S"),
    )
    .addOption(
      new Option("--drain-timeout <duration>", "how long what is under way then has to finish")
        .env("LOCUM_DRAIN_TIMEOUT")
        .default("PT30S"),
    )
    .addOption(
      new Option("--user-type <name>", "what /subgraph calls the user entity (default: User)").env("LOCUM_USER_TYPE"),
    );
}

/** In milliseconds. */
export interface Durations {
  readonly maxStaleness: number | undefined;
  readonly maxTenantIdle: number;
  readonly retention: number | undefined;
  readonly draining: Draining;
}

const A_DAY = 86_400_000;

export async function readDurations(flags: ServerFlags): Promise<Durations> {
  const { addDuration, isDuration } = await import("../model/index.js");
  function read(flag: string, text: string, range = "above zero", fits = (length: number) => length > 0): number {
    const length = isDuration(text) ? addDuration(0, text) : NaN;
    if (Number.isFinite(length) && fits(length)) return length;
    const variable = `LOCUM_${flag.replaceAll("-", "_").toUpperCase()}`;
    throw new CannotRun(`${variable} (--${flag}) must be an ISO 8601 duration ${range}, such as PT10S, not "${text}".`);
  }
  const upToADay = (flag: string, text: string) =>
    read(flag, text, "of up to a day", (length) => length >= 0 && length <= A_DAY);
  return {
    maxStaleness: flags.maxStaleness === undefined ? undefined : read("max-staleness", flags.maxStaleness),
    maxTenantIdle: read("max-tenant-idle", flags.maxTenantIdle),
    retention: flags.retention === undefined ? undefined : read("retention", flags.retention),
    draining: {
      delay: upToADay("drain-delay", flags.drainDelay),
      timeout: upToADay("drain-timeout", flags.drainTimeout),
    },
  };
}

/** Undefined if NEO4J_URI is not set. */
export function readNeo4j(): Neo4jSettings | undefined {
  const { NEO4J_URI: uri, NEO4J_USERNAME: username = "neo4j", NEO4J_PASSWORD: password } = process.env;
  if (uri === undefined) return undefined;
  // The value is not shown, since it may hold a password.
  if (!/^(bolt|neo4j)(\+s|\+ssc)?:\/\/[^@\s/][^@\s]*$/.test(uri) || !URL.canParse(uri)) {
    throw new CannotRun("NEO4J_URI must be like bolt://127.0.0.1:7687 or neo4j+s://HOST, with no user or password.");
  }
  if (password === undefined) throw new CannotRun("NEO4J_PASSWORD is not set, and NEO4J_URI needs it.");
  return { uri, username, password, database: process.env.NEO4J_DATABASE };
}

/** Undefined if the variable is not set. Space around it, as a file of secrets may leave, is no part of it. */
export function readKey(name: string): string | undefined {
  const key = process.env[name]?.trim();
  if (key === undefined || /^[\x21-\x7e]+$/.test(key)) return key;
  throw new CannotRun(`${name} must be printable ASCII without spaces, since it is sent in a header.`);
}

const SOUND_KEY_LENGTH = 16;

export function warnOfWeakKey(key: string): void {
  if (key.length >= SOUND_KEY_LENGTH) return;
  tell(`warning: LOCUM_OPERATOR_KEY has under ${SOUND_KEY_LENGTH} characters, so it could be guessed.`);
}
