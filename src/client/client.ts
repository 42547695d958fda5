import { mustBeObject, mustBeText, toJson } from "./arguments.js";
import { connectionTo, type ClientOptions } from "./connection.js";
import { invalid, LocumError } from "./errors.js";
import { lookupsOver, type Lookups } from "./lookups.js";
import { mutationsOver, type Mutations } from "./mutations.js";
import { OwnWrites } from "./own-writes.js";
import { questionsOver, type Questions } from "./questions.js";

/** One tenant of a running Locum. Each question sees every write of this client that has been answered. */
export interface Client extends Questions, Lookups {
  /** Writes as whoever the key or token signs in. */
  readonly me: Mutations;
  /** The library's name for `me`, for a client with the operator key. */
  readonly operator: Mutations;
  /** Writes with this user's authority. It takes the operator key or `locum:act-as`. */
  readonly as: (user: string) => Mutations;
  /** Any other operation, as it stands: no `atLeast` is added to it, or learnt from it. Gives its `data`. */
  readonly graphql: <Data = unknown>(query: string, variables?: object) => Promise<Data>;
  /** Waits for the calls that are under way. Later ones are UNAVAILABLE. */
  readonly close: () => Promise<void>;
}

type Call = (...given: unknown[]) => Promise<unknown>;

/** Makes no request yet. Throws INVALID for options that could never work. */
export function createClient(options: ClientOptions): Client {
  const send = connectionTo(options);
  const writes = new OwnWrites();
  const underWay = new Set<Promise<unknown>>();
  let isClosed = false;

  function untilClosed<Calls extends object>(calls: Calls): Calls {
    const watched =
      (call: Call): Call =>
      async (...given) => {
        if (isClosed) throw new LocumError("UNAVAILABLE", "This client has been closed.");
        const answer = call(...given);
        underWay.add(answer);
        return answer.finally(() => underWay.delete(answer));
      };
    return Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, watched(call as Call)])) as Calls;
  }

  async function graphql<Data>(query: string, variables: object = {}): Promise<Data> {
    mustBeText(query, "The query");
    mustBeObject(variables, "The variables");
    // Taking a query for a write only makes its errors more cautious.
    return send<Data>({ query, variables: toJson(variables), writes: /\bmutation\b/.test(query) });
  }

  const me = untilClosed(mutationsOver(send, writes));
  return {
    ...untilClosed({ ...questionsOver(send, writes), ...lookupsOver(send, writes), graphql }),
    me,
    operator: me,
    as(user) {
      mustBeText(user, "The user to write as");
      if (user === "" || /\p{Surrogate}/u.test(user))
        throw invalid("A user's id is well-formed Unicode, and not empty.");
      return untilClosed(mutationsOver(send, writes, user));
    },
    async close() {
      isClosed = true;
      await Promise.allSettled(underWay);
    },
  };
}
