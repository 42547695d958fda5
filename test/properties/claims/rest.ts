import {
  Draft,
  emptyState,
  finish,
  LIMITS,
  LIVE_TABLES,
  nextDue,
  Snapshot,
  type Tenant,
} from "../../../src/engine/index.js";
import { settle } from "../../../src/model/endings/settle.js";
import { USERS } from "../histories/office.js";
import { idsOf } from "../naive/world.js";
import { mustEqual, recordsOf, send } from "./claim.js";
import { SETTINGS } from "./decisions.js";

/** From copies of the records, so that nothing which was cached by identity is found again. */
function rebuild(snapshot: Snapshot) {
  const draft = new Draft(emptyState());
  const copies = JSON.parse(JSON.stringify(recordsOf(snapshot.state)));
  for (const table of LIVE_TABLES) for (const record of copies[table]) draft.restore(table, record.id, record);
  return Snapshot.of(draft.finish(), snapshot.revision, snapshot.now, LIMITS);
}

/** All that a snapshot derives from its records. It reads the tables' private trees, where a stale entry can hide. */
export function derivedBy(snapshot: Snapshot) {
  const { state } = snapshot;
  const indexes = LIVE_TABLES.flatMap((table) =>
    [...state[table]["indexes"]].map(([name, { tree }]) => [`${table}.${name}`, tree.keysArray().join()]),
  );
  const users = USERS.map((user) => [
    user,
    JSON.stringify({
      can: snapshot.whatCan(user, SETTINGS[1]),
      grants: idsOf(snapshot.grantsReaching(user)),
      groups: idsOf(snapshot.groupsOf(user)),
      powers: [...snapshot.powersOf(user)],
      trust: snapshot.trustOf(user),
    }),
  ]);
  const roles = state.roles
    .ids()
    .map((role) => [role, idsOf([...snapshot.permissionsOf(role, true), ...snapshot.adminScopeOf(role)]).join()]);
  return { ...Object.fromEntries([...indexes, ...users, ...roles]), due: nextDue(state) };
}

export function isAtRest(snapshot: Snapshot) {
  const rebuilt = rebuild(snapshot);
  mustEqual("kept indexes and caches equal rebuilt ones", derivedBy(snapshot), derivedBy(rebuilt), () => "kept");
  const draft = new Draft(rebuilt.state);
  finish(settle(draft, snapshot.now, { besides: { everything: true, grants: [], holders: [] } }));
  for (const { key, before, after } of draft.changes()) {
    mustEqual("a full settle changes nothing", after, before, () => `after it, ${key}`);
  }
}

export async function exportAppliesBack(tenant: Tenant, wanted: string) {
  const snapshot = tenant.snapshot();
  // An export shows an entry's assignment in place of one that only shares its id, which REPLACE would then end.
  const grants = snapshot.state.grants.all();
  const mode = grants.some(({ id }) => grants.some((other) => other.id !== id && other["entry"] === id))
    ? "MERGE"
    : wanted;
  const document = JSON.parse(JSON.stringify(snapshot.policy()));
  const outcome = await send(tenant, { name: "applyPolicy", input: { document, mode } }, true);
  const { refusals, created, changed, ended } = outcome;
  const property = "the exported policy applies back as it is";
  const effects = { refusals, created, changed, ended };
  mustEqual(
    property,
    effects,
    { refusals: [], created: [], changed: [], ended: [] },
    () => `with ${mode}, the outcome`,
  );
  // An entry takes over an assignment that was made by hand.
  const [was, is] = [snapshot, outcome.snapshot].map(({ state }) => ({
    ...recordsOf(state),
    grants: state.grants.all().map((grant) => ({ ...grant, entry: null })),
  }));
  mustEqual(property, is, was, () => `with ${mode}, the state`);
}
