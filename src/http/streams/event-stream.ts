import type { OutgoingHttpHeaders, ServerResponse } from "node:http";
import type { FastifyReply } from "fastify";

/** Milliseconds. Proxies close a connection that has been silent for 30 seconds or a minute. */
const HEARTBEAT = 12_000;
/** Milliseconds for which a client may leave what it was sent unread; and once the stream is ending. */
const TO_READ = { going: 60_000, ending: 2_000 };

/** A response in the distinct connections mode of the GraphQL over Server-Sent Events protocol. */
export class EventStream {
  private readonly response: ServerResponse;
  private readonly ending = new AbortController();
  private deadline: NodeJS.Timeout | undefined;

  constructor(private readonly reply: FastifyReply) {
    const response = (this.response = reply.raw);
    if (response.destroyed || response.req.socket.destroyed) this.ending.abort();
    response.once("close", () => {
      clearTimeout(this.deadline);
      this.ending.abort();
    });
  }

  /** Aborted when the client has gone, or the stream is to end. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  /** Bytes that have been sent and wait in this process. */
  get unread(): number {
    return this.response.writableLength;
  }

  open(): void {
    const { reply, response } = this;
    reply.hijack();
    response.writeHead(200, {
      ...(reply.getHeaders() as OutgoingHttpHeaders),
      "content-type": "text/event-stream; charset=utf-8",
      // Else nginx holds events back.
      "x-accel-buffering": "no",
      connection: "close",
    });
    response.write(":\n\n");
    if (this.signal.aborted) return;
    const heartbeat = setInterval(() => response.writableNeedDrain || response.write(":\n\n"), HEARTBEAT);
    this.signal.addEventListener("abort", () => {
      clearInterval(heartbeat);
    });
  }

  /** JSON has no line breaks, so no text in a result can pass for a field of the stream. */
  send(result: object): void {
    this.response.write(`event: next\ndata: ${JSON.stringify(result)}\n\n`);
  }

  /** Settles when the client has taken enough of what was sent for there to be room, or the stream is to end. */
  async room(): Promise<void> {
    const { response, signal } = this;
    if (!response.writableNeedDrain || signal.aborted) return;
    this.cutAfter(TO_READ.going);
    await new Promise<void>((resolve) => {
      const done = () => {
        response.off("drain", done);
        signal.removeEventListener("abort", done);
        resolve();
      };
      response.on("drain", done);
      signal.addEventListener("abort", done);
    });
    clearTimeout(this.deadline);
  }

  /** Asks whoever feeds the stream to stop. */
  stop(): void {
    this.ending.abort();
  }

  complete(): void {
    this.stop();
    if (this.response.destroyed) return;
    this.cutAfter(TO_READ.ending);
    this.response.end("event: complete\ndata:\n\n");
  }

  cut(): void {
    this.stop();
    this.response.destroy();
  }

  private cutAfter(milliseconds: number): void {
    clearTimeout(this.deadline);
    this.deadline = setTimeout(() => this.response.destroy(), milliseconds).unref();
  }
}

/** A whole stream of one result, which is how the protocol answers a query, a mutation or a faulty document. */
export function sendOnce(reply: FastifyReply, json: string): FastifyReply {
  return reply
    .code(200)
    .type("text/event-stream; charset=utf-8")
    .send(`event: next\ndata: ${json.trimEnd()}\n\nevent: complete\ndata:\n\n`);
}

export const takesStream = (accept = "") => /(^|,)\s*text\/event-stream\s*(;|,|$)/i.test(accept);

/** Clients that take JSON too are given that, unless they subscribe. */
export const takesOnlyStream = (accept = "") => takesStream(accept) && !/json|\/\*/i.test(accept);
