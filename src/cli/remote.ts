import type { ClientRequest, IncomingMessage } from "node:http";
import { Readable } from "node:stream";
import { text as textOf } from "node:stream/consumers";
import { Option, type Command } from "commander";
import { CannotRun } from "./cannot-run.js";
import { readKey } from "./settings.js";

export interface RemoteFlags {
  readonly url: string;
  readonly tenant?: string;
}

export function addRemoteOptions(command: Command): Command {
  return command
    .addOption(new Option("--url <url>", "where Locum runs").env("LOCUM_URL").default("http://127.0.0.1:4000"))
    .addOption(new Option("--tenant <id>", "the tenant, if the key is the operator's").env("LOCUM_TENANT"));
}

export const KEY_HELP = "LOCUM_KEY must hold the operator key or an API key.";

/** An error from an operation that ran. Unless a command looks at its code, the command could not run. */
export class RemoteError extends CannotRun {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(`${message} (${code})`);
  }
}

interface Reply {
  data?: unknown;
  errors?: { message?: string; extensions?: { code?: string } }[];
}

const CAUSES = new Map([
  ["ECONNREFUSED", "nothing listens there. Is it running?"],
  ["ENOTFOUND", "there is no such host."],
  ["ECONNRESET", "it hung up."],
  ["EPIPE", "it hung up before the whole request was sent."],
  ["EPROTO", "it does not speak HTTPS."],
  ["ABORT_ERR", "it did not answer in time."],
]);
const LINES = "application/x-ndjson";
const READ_TIMEOUT = 60_000;
const WRITE_TIMEOUT = 30 * 60_000;

/** A running Locum. */
export class Remote {
  readonly #base: string;
  readonly #headers: Record<string, string>;

  constructor({ url, tenant }: RemoteFlags) {
    const parsed = URL.canParse(url) ? new URL(url) : undefined;
    if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) {
      throw new CannotRun("LOCUM_URL (--url) must be like http://127.0.0.1:4000, with no user or password.");
    }
    const key = readKey("LOCUM_KEY");
    if (key === undefined) throw new CannotRun("LOCUM_KEY is not set. Set it to the operator key or an API key.");
    if (tenant !== undefined && !/^[a-z0-9-]{1,63}$/.test(tenant)) {
      throw new CannotRun(`"${tenant}" is no tenant's id: those are 1 to 63 lower-case letters, digits and hyphens.`);
    }
    this.#base = `${parsed.origin}${parsed.pathname.replace(/(\/graphql)?\/*$/, "")}`;
    this.#headers = {
      authorization: `Bearer ${key}`,
      ...(tenant === undefined ? {} : { "x-locum-tenant": tenant }),
    };
  }

  async ask<Data>(query: string, variables: object = {}): Promise<Data> {
    const writes = query.startsWith("mutation");
    const signal = AbortSignal.timeout(writes ? WRITE_TIMEOUT : READ_TIMEOUT);
    const outgoing = await this.#open("graphql", "POST", "application/json", signal);
    const { status, text } = await this.#exchange(
      "graphql",
      outgoing.end(JSON.stringify({ query, variables })),
      writes,
    );
    const reply = parseReply(text);
    if (status === 200 && reply?.data && !reply.errors?.[0]) return reply.data as Data;
    throw this.#failure("graphql", status, reply, status === 200);
  }

  /** What a route sends, as it comes. */
  async *download(route: string): AsyncGenerator<Buffer> {
    const outgoing = await this.#open(route, "GET", LINES);
    try {
      const response = await responseTo(outgoing.end());
      const { statusCode: status = 0, headers } = response;
      if (status === 200 && headers["content-type"]?.startsWith(LINES)) yield* response as AsyncIterable<Buffer>;
      else throw this.#failure(route, status, parseReply(await textOf(response)), false);
    } catch (error) {
      throw error instanceof CannotRun ? error : this.#unreachable(route, error, false);
    } finally {
      outgoing.destroy();
    }
  }

  /** Sends bytes as they come, until they end or the route answers. */
  async upload<Answer extends object>(route: string, bytes: AsyncIterable<Buffer>): Promise<Answer> {
    const outgoing = await this.#open(route, "POST", LINES);
    const body = Readable.from(bytes, { objectMode: false });
    body.on("error", () => outgoing.destroy()).pipe(outgoing);
    try {
      const { status, text } = await this.#exchange(route, outgoing, true);
      const reply = parseReply(text);
      if (status === 200 && reply && "revision" in reply) return reply as Answer;
      throw this.#failure(route, status, reply, true);
    } catch (error) {
      throw body.errored ?? error;
    } finally {
      body.destroy();
    }
  }

  /** Not by `fetch`, which on Node 20 may never settle if the peer hangs up at once, and refuses some ports. */
  async #open(route: string, method: string, type: string, signal?: AbortSignal): Promise<ClientRequest> {
    const { request } = await (this.#base.startsWith("https:") ? import("node:https") : import("node:http"));
    // Told to close, a server that answers before it has read all would reset the connection, and the answer be lost.
    const headers = { ...this.#headers, "content-type": type, connection: "keep-alive" };
    const outgoing = request(`${this.#base}/${route}`, { method, headers, agent: false, signal });
    return outgoing.setTimeout(WRITE_TIMEOUT, () =>
      outgoing.destroy(Object.assign(new Error(), { code: "ABORT_ERR" })),
    );
  }

  async #exchange(route: string, outgoing: ClientRequest, writes: boolean): Promise<{ status: number; text: string }> {
    try {
      const response = await responseTo(outgoing);
      return { status: response.statusCode ?? 0, text: await textOf(response) };
    } catch (error) {
      throw this.#unreachable(route, error, writes);
    } finally {
      outgoing.destroy();
    }
  }

  #unreachable(route: string, cause: unknown, writes: boolean): CannotRun {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    const why = CAUSES.get(code) ?? `${message.trim() || code}.`;
    const sent = writes && (code === "ECONNRESET" || code === "ABORT_ERR");
    const doubt = sent ? " The write may or may not have been made." : "";
    return new CannotRun(`Cannot reach Locum at ${this.#base}/${route}: ${why}${doubt}`, { cause });
  }

  #failure(route: string, status: number, reply: Reply | null, ran: boolean): CannotRun {
    const endpoint = `${this.#base}/${route}`;
    const error = reply?.errors?.[0];
    if (status === 401) return new CannotRun(`Locum at ${endpoint} does not accept the key in LOCUM_KEY.`);
    if (!error)
      return new CannotRun(`${endpoint} answered with HTTP ${status}, and not as Locum does. Check LOCUM_URL.`);
    const [code, message] = [error.extensions?.code ?? `HTTP ${status}`, error.message ?? "It failed."];
    return ran ? new RemoteError(code, message) : new CannotRun(`${message} (${code})`);
  }
}

function responseTo(outgoing: ClientRequest): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => outgoing.on("response", resolve).on("error", reject));
}

function parseReply(text: string): Reply | null {
  try {
    const reply: unknown = JSON.parse(text);
    return typeof reply === "object" ? reply : null;
  } catch {
    return null;
  }
}
