import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CannotRun } from "../cannot-run.js";
import { LOOPBACK, type Ports } from "./ports.js";
import { RELEASES, type ReleaseName } from "./releases.js";

const HEADER = "# Written by Locum at every start: edits are lost.";

/** Whether Neo4j has ever stored anything in this directory. */
export const holdsData = (dir: string): boolean => existsSync(join(dir, "data", "databases", "system"));

export const confDir = (dir: string): string => join(dir, "conf");
const confFile = (dir: string) => join(confDir(dir), "neo4j.conf");

export function refuseForeignHome(dir: string): void {
  if (existsSync(confFile(dir)) && !readFileSync(confFile(dir), "utf8").startsWith(HEADER)) {
    throw new CannotRun(`${dir} belongs to a Neo4j that Locum did not set up; choose another directory.`);
  }
}

/** A newer Neo4j converts what it opens, and the older one cannot read it again. */
export function refuseOtherRelease(dir: string, release: ReleaseName): void {
  if (!holdsData(dir) || !existsSync(confFile(dir))) return;
  // Before there was a choice, none was noted.
  const kept = /^# Release: (.+)$/m.exec(readFileSync(confFile(dir), "utf8"))?.[1] ?? "5.26";
  if (kept === release) return;
  throw new CannotRun(
    `${dir} holds the data of Neo4j ${kept}; run it with --release ${kept}, or choose another directory.`,
  );
}

export function writeSettings(dir: string, ports: Ports, release: ReleaseName): void {
  const bolt = `${LOOPBACK}:${ports.bolt}`;
  const http = `${LOOPBACK}:${ports.http}`;
  const browserPolicy = [
    "default-src 'self'",
    "img-src 'self' data:",
    "style-src 'self' 'unsafe-inline'",
    "frame-ancestors 'none'",
    `connect-src 'self' ws://${bolt} ws://localhost:${ports.bolt}`,
  ];
  const settings = {
    "server.default_listen_address": LOOPBACK,
    "server.bolt.enabled": true,
    "server.bolt.listen_address": bolt,
    "server.bolt.advertised_address": bolt,
    "server.http.enabled": true,
    "server.http.listen_address": http,
    "server.http.advertised_address": http,
    "server.memory.pagecache.size": "512m",
    "dbms.security.auth_enabled": true,

    "dbms.usage_report.enabled": false,
    "client.allow_telemetry": false,
    "server.bolt.telemetry.enabled": false,
    // Community has no switch for Browser's calls to font and analytics hosts, so the page is forbidden them.
    "dbms.security.http_static_content_security_policy_header": browserPolicy.join("; "),

    // A driver then notices a hung server within seconds, not minutes.
    "server.bolt.connection_keep_alive": "2s",
    "server.bolt.connection_keep_alive_for_requests": "ALL",
    "server.bolt.connection_keep_alive_probes": 2,
    // Otherwise stopping idles for ten seconds.
    "internal.dbms.bolt.netty_server_shutdown_quiet_period": 0,
    ...RELEASES[release].settings,
  };
  const lines = Object.entries(settings).map(([name, value]) => `${name}=${String(value)}`);
  mkdirSync(confDir(dir), { recursive: true });
  writeFileSync(confFile(dir), [HEADER, `# Release: ${release}`, ...lines, ""].join("\n"));
}
