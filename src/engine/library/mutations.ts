import { COMMAND_NAMES, LocumError, type CommandName, type Input } from "../../model/index.js";
import type { Caller, KeyInput, Tenant } from "../types.js";
import { outcomeOf, type Outcome } from "./answers.js";
import { mustHaveOnly } from "./arguments.js";

export interface MutationOptions {
  /** Says what would happen, and changes nothing. */
  dryRun?: boolean | undefined;
}

type Plain = Exclude<CommandName, "createKey">;

/** Each mutation of the GraphQL API, by its name. A refusal is an outcome, not an error. */
export type Mutations = {
  readonly [Name in Plain]: (input: Input<Name>, options?: MutationOptions) => Promise<Outcome>;
} & {
  /** The secret is shown this once. */
  readonly createKey: (input: KeyInput) => Promise<Outcome & { key: { id: string; secret: string } | null }>;
};

export function mutationsOf(tenant: Tenant, caller: Caller): Mutations {
  const mutation =
    (name: CommandName) =>
    async (input: unknown, options: MutationOptions = {}) => {
      mustHaveOnly(options, ["dryRun"], "A mutation's options");
      const { dryRun = false } = options;
      if (typeof dryRun !== "boolean") throw new LocumError("INVALID", "dryRun must be true or false.");
      return outcomeOf(await tenant.write(caller, { name, input }, { dryRun }));
    };
  return {
    ...(Object.fromEntries(COMMAND_NAMES.map((name) => [name, mutation(name)])) as Record<
      CommandName,
      ReturnType<typeof mutation>
    >),
    async createKey(input: KeyInput, options?: unknown) {
      if (options !== undefined) throw new LocumError("INVALID", "createKey takes no options, and has no dry run.");
      mustHaveOnly(input, ["user", "name", "until"], "createKey's input");
      const { outcome, key = null } = await tenant.createKey(caller, input);
      return { ...outcomeOf(outcome), key };
    },
  };
}
