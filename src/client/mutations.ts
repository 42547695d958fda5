import { OUTCOME, outcomeOf, type Outcome, type SentOutcome } from "./answers.js";
import { mustBeObject, mustHaveOnly, toJson } from "./arguments.js";
import { fieldOperation, type Send } from "./connection.js";
import { invalid } from "./errors.js";
import type { OwnWrites } from "./own-writes.js";
import type * as Api from "./schema.js";
import { LEAVES, MUTATIONS } from "./schema.js";

export interface MutationOptions {
  /** Says what would happen, and changes nothing. */
  dryRun?: boolean | undefined;
}

/** Each mutation of the GraphQL API, by its name. A refusal is an outcome, not an error. None is ever sent twice. */
export type Mutations = Api.Mutations<Outcome, MutationOptions>;

/** Their revisions are another tenant's. */
const ON_TENANTS: readonly string[] = ["createTenant", "removeTenant"];

export function mutationsOver(send: Send, writes: OwnWrites, user?: string): Mutations {
  const entries = Object.entries(MUTATIONS).map(([name, { takes, gives }]) => {
    async function mutate(input: unknown, options: MutationOptions = {}): Promise<unknown> {
      mustBeObject(input, `${name}'s input`);
      mustHaveOnly(options, "dryRun" in takes ? ["dryRun"] : [], `${name}'s options`);
      const { dryRun = false } = options;
      if (typeof dryRun !== "boolean") throw invalid("dryRun must be true or false.");
      const query = fieldOperation("mutation", name, takes, gives === "Outcome" ? OUTCOME : `{ ${LEAVES[gives]} }`);
      const operation = { query, variables: toJson({ input, dryRun }), writes: !dryRun, user };
      if (gives !== "Outcome") return (await send<{ answer: unknown }>(operation)).answer;
      const write = async () => outcomeOf((await send<{ answer: SentOutcome }>(operation)).answer);
      return dryRun || ON_TENANTS.includes(name) ? write() : writes.note(write);
    }
    return [name, mutate];
  });
  return Object.fromEntries(entries) as Mutations;
}
