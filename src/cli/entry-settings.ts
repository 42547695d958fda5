import type { OidcSettings, ServerOptions } from "../http/index.js";
import { CannotRun } from "./cannot-run.js";
import type { ServerFlags } from "./settings.js";
import { tell } from "./terminal.js";

/** How callers reach a server and sign in to it, apart from keys, and what it logs of their checks. */
export type EntrySettings = Pick<
  ServerOptions,
  "oidc" | "corsOrigins" | "publicUrl" | "subjectTypes" | "userType" | "logDecisions" | "isTryOut" | "neo4jBrowser"
>;

type Environment = Readonly<Record<string, string | undefined>>;

const OIDC = [
  "LOCUM_OIDC_ISSUER",
  "LOCUM_OIDC_AUDIENCE",
  "LOCUM_OIDC_USER_CLAIM",
  "LOCUM_OIDC_TENANT_CLAIM",
  "LOCUM_OIDC_CLIENT_ID",
  "LOCUM_OIDC_SCOPE",
];
const KNOWN = [...OIDC, "LOCUM_CORS_ORIGINS", "LOCUM_AUTHZEN_SUBJECT_TYPES"];

/** Space around a value, as a file of settings may leave, is no part of it. */
function read(env: Environment, name: string): string | undefined {
  const value = env[name]?.trim();
  return value === "" ? undefined : value;
}

/** The value is not shown, since it may hold a password. */
function webAddress(name: string, text: string, example: string): URL {
  const url = /^https?:\/\/[^\s?#@\\/][^\s?#\\]*$/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url?.username === "" && url.password === "") return url;
  throw new CannotRun(`${name} must be an address like ${example}, with no user, password, query or fragment.`);
}

function readOidc(env: Environment): OidcSettings | undefined {
  const [issuer, audience, userClaim, tenantClaim, clientId, scope] = OIDC.map((name) => read(env, name));
  const given = OIDC.find((name) => read(env, name) !== undefined);
  if (given === undefined) return undefined;
  if (issuer === undefined) throw new CannotRun(`LOCUM_OIDC_ISSUER is not set, and ${given} needs it.`);
  if (audience === undefined) {
    throw new CannotRun(
      "LOCUM_OIDC_AUDIENCE is not set, and LOCUM_OIDC_ISSUER needs it: a token made for another service must not sign in.",
    );
  }
  const { protocol, hostname } = webAddress("LOCUM_OIDC_ISSUER", issuer, "https://id.example.com");
  if (protocol === "http:" && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname)) {
    tell("warning: LOCUM_OIDC_ISSUER is not https, so whoever can alter traffic to it can sign in as anyone.");
  }
  if (scope !== undefined && clientId === undefined)
    throw new CannotRun("LOCUM_OIDC_CLIENT_ID is not set, and LOCUM_OIDC_SCOPE needs it.");
  if (scope !== undefined && !scope.split(" ").includes("openid"))
    throw new CannotRun('LOCUM_OIDC_SCOPE must have openid among its words, as in "openid locum".');
  return { issuer, audience, userClaim, tenantClaim, clientId, scope };
}

/** In the form that a browser sends. */
function originOf(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // An app's web view has a scheme of its own, for which URL gives no origin.
  const origin = url?.host ? `${url.protocol}//${url.host}` : undefined;
  if (origin && !text.includes("*") && (url?.href === origin || url?.href === `${origin}/`)) return origin;
  throw new CannotRun(
    `LOCUM_CORS_ORIGINS takes exact origins such as https://app.example.com, with no path or wildcard, not "${text}".`,
  );
}

function readPublicUrl(env: Environment): string | undefined {
  const text = read(env, "LOCUM_PUBLIC_URL");
  return text && webAddress("LOCUM_PUBLIC_URL", text, "https://locum.example.com").href.replace(/\/+$/, "");
}

function readNeo4jBrowser(env: Environment): string | undefined {
  const text = read(env, "LOCUM_NEO4J_BROWSER_URL");
  return text && webAddress("LOCUM_NEO4J_BROWSER_URL", text, "https://neo4j.example.com/browser/").href;
}

export async function readEntrySettings(
  { userType, logDecisions }: Pick<ServerFlags, "userType" | "logDecisions">,
  env: Environment = process.env,
): Promise<EntrySettings> {
  // Whoever sets one of these counts on it, so a misspelt one is not passed over in silence.
  const stray = Object.keys(env).find((name) => /^LOCUM_(OIDC|CORS|AUTHZEN)_/.test(name) && !KNOWN.includes(name));
  if (stray !== undefined) throw new CannotRun(`${stray} is not a setting. There are ${KNOWN.join(", ")}.`);
  if (userType !== undefined) {
    const fault = (await import("../graphql/index.js")).userTypeFault(userType);
    if (fault) throw new CannotRun(`LOCUM_USER_TYPE (--user-type) cannot be "${userType}". ${fault}`);
  }
  const corsOrigins = (env.LOCUM_CORS_ORIGINS?.match(/[^\s,]+/g) ?? []).map(originOf);
  const subjectTypes = read(env, "LOCUM_AUTHZEN_SUBJECT_TYPES")?.match(/[^\s,]+/g);
  if (subjectTypes === null) throw new CannotRun("LOCUM_AUTHZEN_SUBJECT_TYPES must name a type, such as user.");
  return {
    oidc: readOidc(env),
    corsOrigins,
    publicUrl: readPublicUrl(env),
    subjectTypes,
    userType,
    logDecisions,
    neo4jBrowser: readNeo4jBrowser(env),
  };
}
