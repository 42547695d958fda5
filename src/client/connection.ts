import { mustBeText, mustHaveOnly } from "./arguments.js";
import { invalid, LocumError } from "./errors.js";

export interface ClientOptions {
  /** Where Locum is, with or without `/graphql`. In a page it may be relative. */
  url: string | URL;
  /** The operator key, an API key or an OIDC token. A function is called for each request, so it may renew a token. */
  key: string | (() => string | Promise<string>);
  /** For the operator key. Any other credential has its own. */
  tenant?: string | undefined;
  /** For each request, in milliseconds. 30,000 if left out. */
  timeout?: number | undefined;
  /** In place of the global one, to add headers or tracing. It must not repeat a request. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
}

export interface Operation {
  readonly query: string;
  /** As JSON text. */
  readonly variables: string;
  /** Whether it may change something, so that getting no answer leaves its outcome unknown. */
  readonly writes?: boolean;
  /** Whom to act as. */
  readonly user?: string | undefined;
}

/** Sends an operation once, and gives its `data` or throws its first error. */
export type Send = <Data>(operation: Operation) => Promise<Data>;

interface Body {
  data?: unknown;
  errors?: { message?: string; path?: (string | number)[]; extensions?: { code?: string } }[];
}

function endpointOf(url: string | URL): string {
  const base = (globalThis as { location?: { href: string } }).location?.href;
  const isUrl = (typeof url === "string" && url !== "") || url instanceof URL;
  const endpoint = isUrl && URL.canParse(String(url), base) ? new URL(url, base) : undefined;
  if (!endpoint || !/^https?:$/.test(endpoint.protocol) || endpoint.username || endpoint.password) {
    throw invalid("url must be an http or https address with no password in it, such as http://127.0.0.1:4000.");
  }
  endpoint.pathname = `${endpoint.pathname.replace(/(\/graphql)?\/*$/, "")}/graphql`;
  return endpoint.href;
}

/** The value may be a secret, so it is not quoted. */
function headerOf(value: unknown, what: string): string {
  mustBeText(value, what);
  if (!/^[!-~]+$/.test(value)) throw invalid(`${what} must be printable ASCII without spaces, and not empty.`);
  return value;
}

/** Only Node says why a connection failed. */
function neverLeft(error: unknown): boolean {
  const code = (error as { cause?: { code?: string } } | undefined)?.cause?.code;
  return code === "ECONNREFUSED" || code === "ENOTFOUND" || code === "EAI_AGAIN";
}

const SETTLE = "The write may have been made. Read to find out, or send it again if it has an id of your own.";

function errorOf({ errors }: Body, writes: boolean, requestId: string | undefined): LocumError | undefined {
  const { message = "", path, extensions } = errors?.[0] ?? {};
  const code = extensions?.code;
  if (typeof code !== "string") return undefined;
  const error = new LocumError(code === "BAD_USER_INPUT" ? "INVALID" : code, message, { path, requestId });
  // An error below a mutation's field came after the write, so its own code would wrongly say that nothing happened.
  if (!writes || (path?.length ?? 0) < 2) return error;
  return new LocumError("OUTCOME_UNKNOWN", `${message} ${SETTLE}`, { cause: error, path, requestId });
}

export function connectionTo(options: ClientOptions): Send {
  mustHaveOnly(options, ["url", "key", "tenant", "timeout", "fetch"], "The client's options");
  const { key, tenant, timeout = 30_000, fetch: post = (url: string, init: RequestInit) => fetch(url, init) } = options;
  const endpoint = endpointOf(options.url);
  if (typeof key !== "function") headerOf(key, "key");
  if (tenant !== undefined) headerOf(tenant, "tenant");
  if (!Number.isInteger(timeout) || timeout < 1 || timeout >= 2 ** 31) {
    throw invalid("timeout must be a whole number of milliseconds, from 1 to 2,147,483,647.");
  }
  if (typeof post !== "function") throw invalid("fetch must be a function.");

  return async <Data>({ query, variables, writes = false, user }: Operation) => {
    const headers = {
      authorization: `Bearer ${headerOf(typeof key === "function" ? await key() : key, "key")}`,
      "content-type": "application/json",
      ...(tenant !== undefined && { "x-locum-tenant": tenant }),
      ...(user !== undefined && { "x-locum-user": encodeURIComponent(user) }),
    };
    const unanswered = (what: string, cause?: unknown) =>
      writes && !neverLeft(cause)
        ? new LocumError("OUTCOME_UNKNOWN", `${endpoint} ${what}. ${SETTLE}`, { cause })
        : new LocumError("UNAVAILABLE", `${endpoint} ${what}.`, { cause });

    const body = `{"query":${JSON.stringify(query)},"variables":${variables}}`;
    const signal = AbortSignal.timeout(timeout);
    let response: Response, text: string;
    try {
      // Following a redirect would send a write a second time, and perhaps the key elsewhere.
      response = await post(endpoint, { method: "POST", headers, body, redirect: "manual", signal });
      text = await response.text();
    } catch (cause) {
      throw unanswered(signal.aborted ? `did not answer within ${timeout} ms` : "gave no answer", cause);
    }
    const answer = parse(text);
    const error = errorOf(answer, writes, response.headers.get("x-request-id") ?? undefined);
    if (error) throw error;
    if (response.ok && answer.data && !answer.errors) return answer.data as Data;
    if (response.status === 413) throw new LocumError("LIMIT_EXCEEDED", `The request is too large for ${endpoint}.`);
    throw unanswered(`answered ${response.status}, and not as Locum does`);
  };
}

function parse(text: string): Body {
  try {
    return (JSON.parse(text) as Body | null) ?? {};
  } catch {
    return {};
  }
}

/** An operation of one root field, called `answer`, with a variable for each argument that it takes. */
export function fieldOperation(kind: string, name: string, takes: Record<string, string>, selection: string): string {
  const variables = Object.entries(takes).map(([key, type]) => `$${key}: ${type}`);
  const given = Object.keys(takes).map((key) => `${key}: $${key}`);
  return `${kind} ${name}(${variables.join(", ")}) { answer: ${name}(${given.join(", ")}) ${selection} }`;
}
