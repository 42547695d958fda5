import { Agent, type Dispatcher } from "undici";
import { isObject, type Logger } from "../../engine/index.js";
import { messageOf } from "../supergraph/compose.js";
import { failure, type Key } from "./fetched.js";
import type { SubgraphAnswer } from "./plan.js";

const MOST_BYTES = 64 * 1024 * 1024;
const MOST_ERRORS = 1_000;
/** Merging recurses, so data that is nested without end must not get that far. */
const MOST_LEVELS = 500;

class Unanswered extends Error {}

const isPath = (path: unknown): path is Key[] =>
  Array.isArray(path) &&
  path.length <= MOST_LEVELS &&
  path.every((key) => typeof key === "string" || Number.isInteger(key));

function isShallow(value: unknown, level: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (level > MOST_LEVELS) return false;
  for (const key in value) if (!isShallow((value as Record<string, unknown>)[key], level + 1)) return false;
  return true;
}

/** Undefined if it is no GraphQL response. */
export function answerIn(json: unknown): SubgraphAnswer | undefined {
  if (!isObject(json)) return undefined;
  const { data = null } = json;
  const errors = json.errors ?? [];
  if (!Array.isArray(errors) || (data === null ? errors.length === 0 : !isObject(data))) return undefined;
  // A null whose error was cut off would pass for a fact.
  const isWhole = errors.length <= MOST_ERRORS * 100;
  return {
    data: isObject(data) && isWhole ? data : undefined,
    errors: errors.slice(0, MOST_ERRORS * 100).map((each: unknown) => {
      const { message, path, extensions } = isObject(each) ? each : ({} as Record<string, unknown>);
      // A stack trace is for the subgraph's own developers.
      const { stacktrace, exception, ...told } = isObject(extensions) ? extensions : ({} as Record<string, unknown>);
      return {
        message: typeof message === "string" ? message : "A subgraph gave an error without a message.",
        path: isPath(path) ? path : [],
        extensions: { ...told, code: typeof told.code === "string" ? told.code : "SUBGRAPH_FAILED" },
        isOurs: false,
      };
    }),
  };
}

export interface Address {
  readonly name: string;
  readonly origin: string;
  readonly path: string;
}

export function addressOf(name: string, url: string): Address | undefined {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) return undefined;
  return { name, origin: parsed.origin, path: parsed.pathname + parsed.search };
}

/** Calls subgraphs over connections that are kept open. It follows no redirect, and never sends a request twice. */
export class Subgraphs {
  private readonly agent = new Agent({ maxResponseSize: MOST_BYTES, headersTimeout: 0, bodyTimeout: 0 });

  constructor(
    /** In milliseconds, for one call from start to end. */
    private readonly deadline: number,
    private readonly log: Logger,
  ) {}

  /** What went wrong is logged. The client is told only which subgraph it was, and never its address. */
  async ask(address: Address, body: object, headers: readonly string[]): Promise<SubgraphAnswer> {
    try {
      return await this.call(address, body, headers);
    } catch (error) {
      this.log.warn({ subgraph: address.name, cause: messageOf(error) }, "a subgraph failed");
      const why = error instanceof Unanswered ? error.message : "could not be reached";
      return { errors: [{ ...failure(`The subgraph ${address.name} ${why}.`), path: [] }] };
    }
  }

  async call(address: Address, body: object, headers: readonly string[]): Promise<SubgraphAnswer> {
    const { status, text } = await this.post(address, JSON.stringify(body), headers);
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch {
      // Told below.
    }
    const answer = text.length < 2 * MOST_LEVELS || isShallow(json, 0) ? answerIn(json) : undefined;
    if (answer && (status < 300 || answer.errors.length > 0)) return answer;
    throw new Unanswered(`answered with status ${status}, and no GraphQL response`);
  }

  close(): Promise<void> {
    return this.agent.destroy();
  }

  /** undici's `dispatch`, which spares each call a stream and an AbortSignal. */
  private post(
    { origin, path }: Address,
    body: string,
    headers: readonly string[],
  ): Promise<{ status: number; text: string }> {
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let status = 0;
      let request: Dispatcher.DispatchController | undefined;
      let late: Error | undefined;
      const timer = setTimeout(() => {
        reject((late = new Unanswered(`did not answer within ${this.deadline} ms`)));
        request?.abort(late);
      }, this.deadline);
      this.agent.dispatch(
        {
          origin,
          path,
          method: "POST",
          body,
          headers: ["content-type", "application/json", "accept", "application/json", ...headers],
        },
        {
          onRequestStart(controller) {
            request = controller;
            if (late) controller.abort(late);
          },
          onResponseStart(_controller, code) {
            status = code;
          },
          onResponseData(_controller, chunk) {
            chunks.push(chunk);
          },
          onResponseEnd() {
            clearTimeout(timer);
            resolve({ status, text: Buffer.concat(chunks).toString() });
          },
          onResponseError(_controller, error) {
            clearTimeout(timer);
            reject(error);
          },
        },
      );
    });
  }
}
