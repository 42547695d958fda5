import type { ServerResponse } from "node:http";
import type { ServerLimits } from "../limits.js";
import { Rejection } from "../rejection.js";
import { whenOver } from "../response-end.js";
import type { SignedIn } from "../sign-in.js";
import { Shares } from "./shares.js";
import { Turns, type Waiter } from "./turns.js";

/** Bytes of a body or an answer that cost no more than the request itself, and so are not counted. */
const SMALL = 16 * 1024;
/** Node closes a connection on which a large answer has not moved for this long. */
const MS_TO_READ_ON = 60_000;
/** Stands for the tenant of those who have not signed in. */
const NOBODY = "";

export type Shortage = "requests" | "bodies" | "policies" | "answers" | "time";

function refusalsFor(limits: ServerLimits): Record<Shortage, Rejection> {
  const overloaded = (why: string) =>
    new Rejection(503, "UNAVAILABLE", `The server is overloaded: ${why}. Nothing was done. Try again shortly.`, {
      "retry-after": "1",
    });
  const share = (holder: string, limit: string) => overloaded(`this ${holder} has its share of the limit of ${limit}`);
  return {
    requests: share("tenant", `${limits.requestsInFlight} requests in flight (requestsInFlight)`),
    bodies: share("tenant", `${limits.bytesInFlight} bytes of bodies in flight (bytesInFlight)`),
    policies: share("tenant", `${2 * limits.policyBodyBytes} bytes of policies in flight (twice policyBodyBytes)`),
    answers: share("caller", `${limits.bytesInFlight} bytes of answers that are still to be read (bytesInFlight)`),
    time: overloaded(`the request waited over ${limits.waitMilliseconds} ms for its turn (waitMilliseconds)`),
  };
}

/** All that a server has taken on. What would be too much is refused before any of it is run. */
export class Load {
  readonly shed: Record<Shortage, number> = { requests: 0, bodies: 0, policies: 0, answers: 0, time: 0 };
  readonly requests: Shares;
  readonly bodies: Shares;
  /** Apart from the other bodies, so that deploying a policy does not crowd out the tenant's checks. */
  readonly policies: Shares;
  /** By caller, so that one who never reads stops nobody else. */
  readonly answers: Shares;
  readonly turns: Turns;
  /** Made once, since refusing must be cheap. */
  private readonly refusals: Record<Shortage, Rejection>;

  constructor(readonly limits: ServerLimits) {
    this.requests = new Shares(limits.requestsInFlight);
    this.bodies = new Shares(limits.bytesInFlight);
    this.policies = new Shares(2 * limits.policyBodyBytes);
    this.answers = new Shares(limits.bytesInFlight);
    this.turns = new Turns(limits.waitMilliseconds);
    this.refusals = refusalsFor(limits);
  }

  /** Throws if there is no room. */
  admit(signedIn: SignedIn | undefined): Pass {
    const tenant = signedIn?.tenant.id ?? NOBODY;
    if (!this.requests.hasRoom(tenant, 1)) throw this.refuse("requests");
    this.requests.take(tenant, 1);
    return new Pass(this, tenant, signedIn);
  }

  refuse(shortage: Shortage): Rejection {
    this.shed[shortage]++;
    return this.refusals[shortage];
  }
}

/** One request's part of the load. */
export class Pass {
  private bytes = 0;
  private isOver = false;

  constructor(
    private readonly load: Load,
    private readonly tenant: string,
    private readonly signedIn: SignedIn | undefined,
  ) {}

  /** Makes room for a body of this size in all, or gives the refusal. */
  expectBody(bytes: number): Rejection | undefined {
    if (bytes <= SMALL || bytes <= this.bytes || this.isOver) return undefined;
    this.dropBody();
    const kind = this.kindOf(bytes);
    if (!this.load[kind].hasRoom(this.tenant, bytes)) return this.load.refuse(kind);
    this.load[kind].take(this.tenant, (this.bytes = bytes));
    return undefined;
  }

  /** Calls one of the two: at once, unless the server is busy. */
  takeTurn(begin: () => void, refuse: (why: Rejection) => void): void {
    const { load } = this;
    const waiter: Waiter = {
      begin: () => {
        if (this.isBehindWithReading()) refuse(load.refuse("answers"));
        else begin();
      },
      giveUp: () => {
        refuse(load.refuse("time"));
      },
    };
    load.turns.take(this.tenant, waiter);
  }

  /** A large answer counts until the client has read it, or has gone. */
  noteAnswer(response: ServerResponse, bytes: number): void {
    if (bytes <= SMALL) return;
    const { caller } = this;
    const { answers } = this.load;
    answers.take(caller, bytes);
    response.req.socket.setTimeout(MS_TO_READ_ON);
    whenOver(response, () => {
      answers.giveBack(caller, bytes);
    });
  }

  /** Does nothing the second time. */
  end(): void {
    if (this.isOver) return;
    this.isOver = true;
    this.dropBody();
    this.load.requests.giveBack(this.tenant, 1);
  }

  /** An answer's size is not known beforehand, so one can fill all the room. Only its own caller pays for that. */
  private isBehindWithReading(): boolean {
    const { answers } = this.load;
    return answers.total > 0 && answers.holds(this.caller) && !answers.hasRoom(this.caller, 0);
  }

  private get caller(): string {
    return `${this.tenant}/${this.signedIn?.caller.actor ?? ""}`;
  }

  private kindOf(bytes: number): "bodies" | "policies" {
    return bytes > this.load.limits.bodyBytes ? "policies" : "bodies";
  }

  private dropBody(): void {
    if (this.bytes > 0) this.load[this.kindOf(this.bytes)].giveBack(this.tenant, this.bytes);
    this.bytes = 0;
  }
}
