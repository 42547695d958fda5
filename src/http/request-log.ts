import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { FastifyBaseLogger } from "fastify";
import type { Bindings, ChildLoggerOptions, Level } from "pino";

/** What the routes add to a request's line in the log. */
export interface RequestFacts {
  /** The names of the operation's root fields. */
  fields?: readonly string[];
  errors?: readonly string[];
}

/** No secret, URL, query text or variable is among it. */
export interface RequestLine extends Readonly<RequestFacts> {
  readonly requestId: string;
  readonly traceId: string | undefined;
  readonly method: string;
  readonly route: string | undefined;
  readonly status: number;
  readonly ms: number;
  readonly tenant: string | undefined;
  readonly actor: string | null | undefined;
  readonly user: string | null | undefined;
  readonly actingFor: string | null | undefined;
  readonly key: string | null | undefined;
}

/** The caller's own, so that one id can follow a request through several services, if it is a plain word. */
export function requestId({ headers }: IncomingMessage): string {
  const given = headers["x-request-id"];
  return typeof given === "string" && /^[\w.-]{1,64}$/.test(given) ? given : randomUUID();
}

/** A request's logger. Few requests use theirs, so pino's own is made only when one does. */
export class RequestLog implements FastifyBaseLogger {
  constructor(
    private readonly parent: FastifyBaseLogger,
    private readonly bindings: Bindings,
  ) {}

  get level(): string {
    return this.parent.level;
  }

  child(bindings: Bindings, options?: ChildLoggerOptions): FastifyBaseLogger {
    return this.parent.child({ ...this.bindings, ...bindings }, options);
  }

  get fatal() {
    return this.at("fatal");
  }

  get error() {
    return this.at("error");
  }

  get warn() {
    return this.at("warn");
  }

  get info() {
    return this.at("info");
  }

  get debug() {
    return this.at("debug");
  }

  get trace() {
    return this.at("trace");
  }

  get silent() {
    return this.parent.silent;
  }

  private at(level: Level): FastifyBaseLogger[Level] {
    return (...said: unknown[]) => {
      Reflect.apply(this.parent[level], this.parent.child(this.bindings), said);
    };
  }
}
