import type { FastifyReply } from "fastify";
import type { ExecutionResult } from "graphql";
import { bugsAmong, codeOf, formatError } from "../../graphql/index.js";
import type { ServerLimits } from "../limits.js";
import { Shares } from "../load/shares.js";
import { Rejection } from "../rejection.js";
import { EventStream, takesStream } from "./event-stream.js";

/** An operation is kept for as long as its subscription lasts. */
const BODY_BYTES = 32 * 1024;

type Results = AsyncIterable<ExecutionResult> | Iterable<ExecutionResult>;

/** The subscriptions that one server carries. */
export class Subscribers {
  private readonly streams = new Set<EventStream>();
  /** By tenant and user, so that nobody takes all the room. */
  private readonly places: Shares;
  private isStopping = false;

  constructor(private readonly limits: Pick<ServerLimits, "subscribers" | "bytesInFlight">) {
    this.places = new Shares(limits.subscribers);
  }

  /** Settles when the subscription has ended. Its place in the log is fixed before the client hears anything. */
  async carry(reply: FastifyReply, bytes: number, begin: (signal: AbortSignal) => Promise<Results>): Promise<void> {
    if (!takesStream(reply.request.headers.accept)) {
      throw new Rejection(406, "BAD_REQUEST", "A subscription needs the header `Accept: text/event-stream`.");
    }
    const { tenant, caller } = reply.request.signedIn;
    const holder = JSON.stringify([tenant.id, caller.user]);
    this.mustHaveRoom(holder, bytes);
    const stream = new EventStream(reply);
    this.places.take(holder, 1);
    this.streams.add(stream);
    try {
      const results = await begin(stream.signal);
      reply.request.pass.end();
      stream.open();
      await this.pour(results, stream, reply);
    } finally {
      this.places.giveBack(holder, 1);
      this.streams.delete(stream);
    }
  }

  /** Completes every stream, and takes no more. */
  stop(): void {
    this.isStopping = true;
    for (const stream of this.streams) stream.stop();
  }

  private mustHaveRoom(holder: string, bytes: number): void {
    const later = { "retry-after": "1" };
    if (this.isStopping) throw new Rejection(503, "UNAVAILABLE", "This server is stopping. Try another.", later);
    if (bytes > BODY_BYTES) {
      throw new Rejection(413, "LIMIT_EXCEEDED", `A subscription is over the limit of ${BODY_BYTES} bytes.`);
    }
    if (this.places.hasRoom(holder, 1)) return;
    const limit = `This server carries at most ${this.limits.subscribers} subscriptions (LOCUM_MAX_SUBSCRIBERS)`;
    throw new Rejection(429, "LIMIT_EXCEEDED", `${limit}, and one caller half of what the others leave.`, later);
  }

  private async pour(results: Results, stream: EventStream, { request, log }: FastifyReply): Promise<void> {
    const send = ({ errors, ...rest }: { readonly errors?: readonly unknown[] | undefined }) => {
      if (errors) request.facts.errors = [...new Set(errors.map((error) => codeOf(error) ?? "INTERNAL_SERVER_ERROR"))];
      for (const err of bugsAmong(errors ?? [])) log.error({ err }, "bug");
      stream.send({ ...(errors && { errors: errors.map(formatError) }), ...rest });
    };
    try {
      for await (const result of results) {
        send(result);
        this.limitUnread(stream);
        await stream.room();
      }
    } catch (error) {
      if (!stream.signal.aborted) send({ errors: [error] });
    }
    stream.complete();
  }

  /** A stream holds one event at most, but an event can be large. Those with most unread lose their connection. */
  private limitUnread(latest: EventStream): void {
    if (latest.unread <= BODY_BYTES) return;
    const behind = [...this.streams].filter((stream) => stream !== latest && stream.unread > BODY_BYTES);
    let unread = behind.reduce((sum, stream) => sum + stream.unread, latest.unread);
    for (const stream of behind.sort((a, b) => b.unread - a.unread)) {
      if (unread <= this.limits.bytesInFlight) return;
      unread -= stream.unread;
      stream.cut();
    }
  }
}
