import {
  ALLOWANCES,
  PLAN,
  planOf,
  TEMPLATE,
  USE,
  type PurposePlan,
  type SentPlan,
  type Template,
  type Use,
} from "./answers.js";
import { mustBeText } from "./arguments.js";
import type { Send } from "./connection.js";
import type { OwnWrites } from "./own-writes.js";
import { readerOf, type Freshness } from "./reading.js";
import type * as Api from "./schema.js";

export interface TemplateOptions extends Freshness {
  /** Only the templates, and roles, that pass just these. */
  permissions?: readonly string[] | null | undefined;
  /** Only those whose id, name or items hold this text. */
  search?: string | null | undefined;
  /** The most to give; 50 if left out. */
  first?: number | null | undefined;
}

/** The library's questions that are not about who may do what. */
export interface Lookups {
  /** The templates that a user could delegate with, most used first. The key must be one that can delegate for them. */
  readonly templates: (user: string, options?: TemplateOptions) => Promise<Template[]>;
  /** The best way to fulfil a purpose; `trust` is by purpose, or by whoever does one. Null if there is no such purpose. */
  readonly planPurpose: (
    purpose: string,
    gamma: number,
    trust?: Readonly<Record<string, number>>,
    options?: Freshness,
  ) => Promise<PurposePlan | null>;
  /** All that a use through a live grant is charged to, nearest first, with what is left. */
  readonly allowances: (grant: string, options?: Freshness) => Promise<Api.Allowance[]>;
  /** Open or over. Null if there is none of that id. */
  readonly use: (id: string, options?: Freshness) => Promise<Use | null>;
}

const FIELDS = {
  templates: { takes: { onBehalfOf: "ID", permissions: "[ID!]", search: "String", first: "Int" }, gives: TEMPLATE },
  planPurpose: { takes: { purpose: "ID!", gamma: "Float!", trust: "JSON" }, gives: PLAN },
  grant: { takes: { id: "ID!" }, gives: ALLOWANCES },
  use: { takes: { id: "ID!" }, gives: USE },
};

export function lookupsOver(send: Send, writes: OwnWrites): Lookups {
  function lookUp<Answer>(name: keyof typeof FIELDS, named: object, options: Freshness): Promise<Answer> {
    const { takes, gives } = FIELDS[name];
    const field = { name, takes: { ...takes, atLeast: "Revision" }, selection: gives };
    return readerOf<Answer>(send, writes, field, named, options)();
  }

  return {
    async templates(user, options = {}) {
      mustBeText(user, "The user");
      return lookUp("templates", { onBehalfOf: user }, options);
    },
    async planPurpose(purpose, gamma, trust, options = {}) {
      mustBeText(purpose, "The purpose");
      const plan = await lookUp<SentPlan | null>("planPurpose", { purpose, gamma, trust }, options);
      return plan && planOf(plan);
    },
    async allowances(id, options = {}) {
      mustBeText(id, "A grant's id");
      return (await lookUp<{ allowances: Api.Allowance[] } | null>("grant", { id }, options))?.allowances ?? [];
    },
    async use(id, options = {}) {
      mustBeText(id, "A use's id");
      return lookUp("use", { id }, options);
    },
  };
}
