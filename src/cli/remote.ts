import type { IncomingMessage } from "node:http";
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
const READ_TIMEOUT = 60_000;
const WRITE_TIMEOUT = 30 * 60_000;

/** A running Locum. */
export class Remote {
  readonly #endpoint: string;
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
    this.#endpoint = `${parsed.origin}${parsed.pathname.replace(/(\/graphql)?\/*$/, "")}/graphql`;
    this.#headers = {
      "content-type": "application/json",
      authorization: `Bearer ${key}`,
      ...(tenant === undefined ? {} : { "x-locum-tenant": tenant }),
    };
  }

  async ask<Data>(query: string, variables: object = {}): Promise<Data> {
    const { status, text } = await this.#post(query, variables);
    const reply = parseReply(text);
    const error = reply?.errors?.[0];
    if (status === 401) throw new CannotRun(`Locum at ${this.#endpoint} does not accept the key in LOCUM_KEY.`);
    if (error) {
      const [code, message] = [error.extensions?.code ?? `HTTP ${status}`, error.message ?? "It failed."];
      throw status === 200 ? new RemoteError(code, message) : new CannotRun(`${message} (${code})`);
    }
    if (status === 200 && reply?.data) return reply.data as Data;
    throw new CannotRun(`${this.#endpoint} answered with HTTP ${status}, and not as Locum does. Check LOCUM_URL.`);
  }

  /** Not by `fetch`, which on Node 20 may never settle if the peer hangs up at once, and refuses some ports. */
  async #post(query: string, variables: object): Promise<{ status: number; text: string }> {
    const writes = query.startsWith("mutation");
    const { request } = await (this.#endpoint.startsWith("https:") ? import("node:https") : import("node:http"));
    const signal = AbortSignal.timeout(writes ? WRITE_TIMEOUT : READ_TIMEOUT);
    const outgoing = request(this.#endpoint, { method: "POST", headers: this.#headers, agent: false, signal });
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        outgoing.on("response", resolve).on("error", reject).end(JSON.stringify({ query, variables }));
      });
      return { status: response.statusCode ?? 0, text: await textOf(response) };
    } catch (error) {
      const { code = "", message } = error as NodeJS.ErrnoException;
      const why = CAUSES.get(code) ?? `${message.trim() || code}.`;
      const sent = writes && (code === "ECONNRESET" || code === "ABORT_ERR");
      const doubt = sent ? " The write may or may not have been made." : "";
      throw new CannotRun(`Cannot reach Locum at ${this.#endpoint}: ${why}${doubt}`, { cause: error });
    } finally {
      outgoing.destroy();
    }
  }
}

function parseReply(text: string): Reply | null {
  try {
    return JSON.parse(text) as Reply | null;
  } catch {
    return null;
  }
}
