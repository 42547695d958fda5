import { isDeepStrictEqual } from "node:util";
import { LIVE_TABLES, type Outcome, type Snapshot, type State, type Tenant } from "../../../src/engine/index.js";
import { Broken } from "../histories/explore.js";
import type { Write } from "../histories/terms.js";
import type { Stored, World } from "../naive/world.js";

export const recordsOf = (state: State) =>
  Object.fromEntries(LIVE_TABLES.map((table) => [table, state[table].all()])) as Stored;

export function worldOf({ state, now }: Snapshot): World {
  const records = recordsOf(state);
  const requests = records.grants.filter((grant) => grant.kind === "delegation").filter(({ request }) => request);
  return { ...records, grants: records.grants.filter((grant) => !grant["request"]), requests, now };
}

export const send = (tenant: Tenant, { as, name, input }: Write, dryRun = false) =>
  tenant.write({ actor: as ?? null, user: as ?? null, key: null }, { name: name as never, input }, { dryRun });

/** All of an outcome but its revision, which has a random part. */
export const gistOf = ({
  ok,
  refusals,
  created,
  changed,
  ended,
  stillHeldVia,
  blocks,
  warnings,
  snapshot,
}: Outcome) => ({
  ...{ ok, refusals, created, changed, ended, stillHeldVia, blocks, warnings },
  records: recordsOf(snapshot.state),
});

export function mustBeNone(property: string, faults: Iterable<string>) {
  for (const fault of faults) throw new Broken(property, fault);
}

function firstDifference(actual, expected, path = ""): string {
  const alike =
    [actual, expected].every((each) => typeof each === "object" && each !== null) && actual.length === expected.length;
  const key =
    alike && Object.keys({ ...actual, ...expected }).find((each) => !isDeepStrictEqual(actual[each], expected[each]));
  if (key) return firstDifference(actual[key], expected[key], `${path}.${key}`);
  return `${path} is ${JSON.stringify(actual)}, and should be ${JSON.stringify(expected)}`;
}

export function mustEqual(property: string, actual: unknown, expected: unknown, what: () => string = () => "it") {
  if (actual === expected || isDeepStrictEqual(actual, expected)) return;
  throw new Broken(property, `${what()}${firstDifference(actual, expected)}`);
}
