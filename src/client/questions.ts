import { CLAUSE, DECISION, decisionOf, idsOf, type AccessClause, type Decision, type SentDecision } from "./answers.js";
import { mustBeObject, mustBeText, mustHaveOnly, toJson } from "./arguments.js";
import { batching, type Check } from "./batches.js";
import { fieldOperation, type Send } from "./connection.js";
import { hasCode, invalid } from "./errors.js";
import type { OwnWrites } from "./own-writes.js";
import { readerOf, revisionOf, type Freshness } from "./reading.js";
import type * as Api from "./schema.js";
import { QUESTIONS } from "./schema.js";

export interface CheckInput extends Api.CheckInput {
  user: string;
}

export type CheckOptions = Omit<CheckInput, "user" | "permission"> & Freshness;
type Options<Arguments> = Omit<Arguments, "user" | "permission">;

export interface Questions {
  /** Those made in one tick, with `check`, go in one request. */
  readonly can: (user: string, permission: string, options?: CheckOptions) => Promise<boolean>;
  readonly check: (input: CheckInput & Freshness) => Promise<Decision>;
  /** In a request of their own: all at one revision and instant, or none. */
  readonly checkAll: (inputs: readonly CheckInput[], options?: Freshness) => Promise<Decision[]>;
  /** The ids of the permissions for which `can` is true, sorted. */
  readonly whatCan: (user: string, options?: Options<Api.WhatCanArguments>) => Promise<string[]>;
  /** The ids of the users for whom `can` is true, sorted. Over a thousand take several requests. */
  readonly whoCan: (permission: string, options?: Options<Api.WhoCanArguments>) => Promise<string[]>;
  /** The resources for which `can` is true, as clauses for `clausesToSql` or `clausesToPredicate`. Empty is nowhere. */
  readonly whereCan: (
    user: string,
    permission: string,
    options?: Options<Api.WhereCanArguments>,
  ) => Promise<AccessClause[]>;
  /** The ids of the permissions that have a clause in `whereCan`, sorted. */
  readonly whatCanAnywhere: (user: string, options?: Options<Api.WhatCanAnywhereArguments>) => Promise<string[]>;
}

interface Page {
  nodes: { id: string }[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

const PAGE = "{ nodes { id } pageInfo { hasNextPage endCursor } }";
const LARGEST_PAGE = 1_000;

function jsonOfCheck(input: CheckInput): string {
  mustBeObject(input, "A check");
  mustBeText(input.user, "user");
  mustBeText(input.permission, "permission");
  return toJson(input);
}

export function questionsOver(send: Send, writes: OwnWrites): Questions {
  const askAll = (inputs: readonly string[], selection: string, given: string | undefined) =>
    writes.read(given, async (atLeast) => {
      const { answer } = await send<{ answer: SentDecision[] }>({
        query: fieldOperation("query", "checkAll", { inputs: "[CheckInput!]!", atLeast: "Revision" }, selection),
        variables: `{"inputs":[${inputs.join()}],"atLeast":${JSON.stringify(atLeast ?? null)}}`,
      });
      return answer;
    });

  const join = batching((checks: readonly Check[]) => {
    const selection = checks.some(({ explained }) => explained) ? DECISION : "{ allowed }";
    const inputs = checks.map(({ input }) => input);
    return askAll(inputs, selection, checks[0]?.atLeast);
  });

  function decide(question: CheckInput & Freshness, explained: boolean): Promise<SentDecision> {
    mustBeObject(question, "A check");
    const { atLeast, ...input } = question;
    return join({ input: jsonOfCheck(input), explained, atLeast: revisionOf({ atLeast }) });
  }

  function listing<Answer>(name: keyof typeof QUESTIONS, named: object, options: Freshness, selection = "") {
    for (const [key, value] of Object.entries(named)) mustBeText(value, key);
    return readerOf<Answer>(send, writes, { name, takes: QUESTIONS[name], selection }, named, options);
  }

  return {
    async can(user, permission, options = {}) {
      mustBeObject(options, "can's options");
      if ("user" in options || "permission" in options)
        throw invalid("can's options may not name a user or permission.");
      return (await decide({ ...options, user, permission }, false)).allowed;
    },
    check: async (input) => decisionOf(await decide(input, true)),
    async checkAll(inputs, options = {}) {
      if (!Array.isArray(inputs)) throw invalid("checkAll takes a list of checks.");
      mustHaveOnly(options, ["atLeast"], "checkAll's options");
      return (await askAll(Array.from(inputs, jsonOfCheck), DECISION, revisionOf(options))).map(decisionOf);
    },
    whatCan: async (user, options = {}) => listing<string[]>("whatCan", { user }, options)(),
    whatCanAnywhere: async (user, options = {}) => listing<string[]>("whatCanAnywhere", { user }, options)(),
    whereCan: async (user, permission, options = {}) =>
      listing<AccessClause[]>("whereCan", { user, permission }, options, CLAUSE)(),
    async whoCan(permission, options = {}) {
      const ask = listing<Page>("whoCan", { permission }, options, PAGE);
      let first: number | null = LARGEST_PAGE;
      let page = await ask({ first, after: null }).catch((error: unknown) => {
        if (!hasCode(error, "LIMIT_EXCEEDED")) throw error;
        // A server that allows only smaller pages always takes its default.
        first = null;
        return ask({ first, after: null });
      });
      const users = idsOf(page.nodes);
      while (page.pageInfo.hasNextPage) {
        page = await ask({ first, after: page.pageInfo.endCursor });
        users.push(...idsOf(page.nodes));
      }
      return users;
    },
  };
}
