import type { JsonObject } from "../json.js";
import type { Instant } from "../time/instant.js";

export interface Person {
  readonly id: string;
  readonly attrs: JsonObject;
}

export interface Recipient extends Person {
  /** May be a getter: it is read only if the expression reads it. */
  readonly trust: { readonly value: number | null; readonly trend: number; readonly level: string };
}

/** What each kind of expression sees. */
export interface Variables {
  readonly decision: {
    readonly subject: Person;
    readonly principal: Person;
    readonly delegator: Person;
    readonly actors: readonly string[];
    readonly permission: string;
    readonly resource: { readonly id: string | null; readonly attrs: JsonObject };
    readonly context: JsonObject;
    readonly now: Instant;
  };
  readonly usage: Variables["decision"] & {
    readonly use: {
      readonly id: string;
      readonly amount: number | undefined;
      readonly seconds: number;
      readonly idleSeconds: number;
    };
  };
  /** The only kind that may give any value. */
  readonly update: Variables["usage"];
  readonly requirement: { readonly to: Recipient; readonly delegator: Person; readonly principal: Person };
  readonly administration: { readonly to: Recipient; readonly caller: Person };
  readonly approval: { readonly approver: Person; readonly delegator: Person; readonly to: Recipient };
  readonly constraint: {
    readonly subject: Person & { readonly roles: readonly string[]; readonly permissions: readonly string[] };
  };
}
export type ExpressionKind = keyof Variables;

/** A CEL type, or a record with exactly these fields. */
export type Shape = string | Fields;
export interface Fields {
  readonly [field: string]: Shape;
}

export const TIMESTAMP = "google.protobuf.Timestamp";
const attrs = "map<string, dyn>";
const person = { id: "string", attrs };
const recipient = { ...person, trust: { value: "dyn", trend: "dyn", level: "string" } };

const decision = {
  subject: person,
  principal: person,
  delegator: person,
  actors: "list<string>",
  permission: "string",
  resource: { id: "string", attrs },
  context: attrs,
  now: TIMESTAMP,
};
const usage = { ...decision, use: { id: "string", amount: "dyn", seconds: "dyn", idleSeconds: "dyn" } };

export const SHAPES: Record<ExpressionKind, Fields> = {
  decision,
  usage,
  update: usage,
  requirement: { to: recipient, delegator: person, principal: person },
  administration: { to: recipient, caller: person },
  approval: { approver: person, delegator: person, to: recipient },
  constraint: { subject: { ...person, roles: "list<string>", permissions: "list<string>" } },
};

export function fieldOf(shape: Shape | undefined, field: string): Shape | undefined {
  return typeof shape === "object" && Object.hasOwn(shape, field) ? shape[field] : undefined;
}
