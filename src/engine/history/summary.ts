import {
  capitalize,
  counted,
  describeGrant,
  describeHolder,
  describeItems,
  EFFECTS,
  isObject,
  listPhrases,
  quote,
  usesEndedBy,
  type CommandName,
  type Effect,
  type Grant,
  type Use,
} from "../../model/index.js";
import type { Entry } from "../../store/index.js";
import { describeOccasions } from "./activations.js";
import { isOfGrant, type EventReader } from "./reader.js";
import { describeCutOffs } from "./uses.js";

/**
 * What each command did. `{noun:key}` is what the input names under that key; whoever may not read the input is told
 * only "a noun". A summary has ids and never names or attributes, so erasure need not touch it.
 */
const DEEDS: Record<CommandName | "createTenant", string> = {
  delegate: "delegated",
  request: "asked",
  amend: "amended {delegation:id}",
  accept: "accepted {delegation:id}",
  approve: "approved {delegation:id}",
  decline: "declined {delegation:id}",
  revoke: "revoked {delegation:id}",
  relinquish: "relinquished {delegation:id}",
  shrinkPath: "shortened the path to {delegation:id}",
  changeValidity: "changed the validity of {grant:id}",
  suspend: "suspended rights of {holder:holder}",
  liftBlock: "lifted {block:id}",
  applyPolicy: "applied a policy",
  assign: "assigned",
  unassign: "took {role:role} from {holder:from}",
  grantPermission: "gave {permission:permission} to {role:role}",
  revokePermission: "took {permission:permission} from {role:role}",
  addJunior: "put {role:junior} below {role:senior}",
  removeJunior: "took {role:junior} from below {role:senior}",
  addMember: "added {member:member} to {group:group}",
  removeMember: "took {member:member} out of {group:group}",
  updateUser: "updated {user:id}",
  offboard: "offboarded {user:user}",
  eraseUser: "erased the name and attributes of {user:id} from the log",
  recordFeedback: "recorded feedback on {user:user}",
  putUser: "saved {user:id}",
  putGroup: "saved {group:id}",
  putPermission: "saved {permission:id}",
  putAbility: "saved {ability:id}",
  putRole: "saved {role:id}",
  addRole: "added {role:id}",
  putDelegationRule: "saved {delegation rule:id}",
  putConstraint: "saved {constraint:id}",
  putAdminRule: "saved {admin rule:id}",
  removeUser: "removed {user:id}",
  removeGroup: "removed {group:id}",
  removePermission: "removed {permission:id}",
  removeAbility: "removed {ability:id}",
  removeRole: "removed {role:id}",
  removeDelegationRule: "removed {delegation rule:id}",
  removeConstraint: "removed {constraint:id}",
  removeAdminRule: "removed {admin rule:id}",
  openSession: "opened {session:id}",
  activate: "activated {role:role} in {session:session}",
  deactivate: "deactivated {role:role} in {session:session}",
  closeSession: "closed {session:id}",
  startUse: "started {use:id} of {permission:permission} by {user:user}",
  continueUse: "continued {use:id}",
  endUse: "ended {use:id}",
  fulfil: "recorded that {obligation:obligation} was met",
  createKey: "created {key:id} for {user:user}",
  revokeKey: "revoked {key:id}",
  createTenant: "created {tenant:id}",
};

/** What an input may name in the place of a key. */
const INSTEAD: Readonly<Record<string, string>> = { permission: "ability", role: "grant" };
const VERBS: Record<Effect, string> = { created: "made", changed: "changed", ended: "ended" };
/** Of more grants than this, only the number is told. */
const MOST_NAMED = 3;

type Tally = Record<Effect, { count: number; readonly some: Grant[] }> & {
  readonly activations: string[];
  readonly uses: Use[];
};

async function tallyOf(entry: Entry, reader: EventReader): Promise<Tally> {
  const none = () => ({ count: 0, some: [] });
  const tally: Tally = { created: none(), changed: none(), ended: none(), activations: [], uses: [] };
  for await (const part of reader.changes(entry)) {
    for (const phrase of part.flatMap(describeOccasions)) tally.activations.push(phrase);
    for (const use of usesEndedBy(part)) tally.uses.push(use);
    for (const { before, after } of part.filter(isOfGrant)) {
      for (const effect of Object.keys(VERBS) as Effect[]) {
        if (EFFECTS[effect](before, after) && ++tally[effect].count <= MOST_NAMED) tally[effect].some.push(after);
      }
    }
  }
  return tally;
}

function describeWriter({ actor, actedAs, actingFor }: Entry): string {
  const signedIn = actor === null ? "the operator" : quote(actor);
  if (actedAs !== null) return `${signedIn}, acting as ${quote(actedAs)},`;
  return actingFor === undefined ? signedIn : `${signedIn}, acting for ${quote(actingFor)},`;
}

function describeNamed(noun: string, key: string, input: Readonly<Record<string, unknown>>): string {
  const value = input[key];
  if (typeof value === "string") return `${noun} ${quote(value)}`;
  const other = INSTEAD[key] ?? "";
  const [kind, id] = isObject(value)
    ? (Object.entries(value).find(([, each]) => typeof each === "string") ?? [])
    : [other, input[other]];
  return typeof id === "string" ? `${kind ?? noun} ${quote(id)}` : `${noun.startsWith("a") ? "an" : "a"} ${noun}`;
}

function describeGift(grant: Grant): string {
  const items = describeItems(grant.kind === "assignment" ? { roles: [grant.role] } : grant);
  return `${items || "nothing"} to ${describeHolder(grant.holder)}`;
}

function describeEffects(tally: Partial<Tally>): string {
  const phrases = (Object.keys(VERBS) as Effect[]).flatMap((effect) => {
    const { count, some } = tally[effect] ?? { count: 0, some: [] };
    const named = some.map((grant) => `${describeGrant(grant)} (${describeGift(grant)})`);
    return count === 0 ? [] : `${VERBS[effect]} ${count > MOST_NAMED ? counted(count, "grant") : listPhrases(named)}`;
  });
  const { activations = [], uses = [] } = tally;
  phrases.push(...describeCutOffs(uses));
  const tooMany = activations.length > MOST_NAMED;
  return listPhrases([...phrases, ...(tooMany ? [`began or ended ${activations.length} activations`] : activations)]);
}

async function describeDeed(entry: Entry, reader: EventReader): Promise<string> {
  const deed = (DEEDS as Partial<Record<string, string>>)[entry.command] ?? `ran ${entry.command}`;
  if (!deed.includes("{")) return deed;
  const input: unknown = reader.audience ? { id: await reader.named(entry) } : JSON.parse(await entry.input());
  return deed.replace(/\{(.+?):(\w+)\}/g, (_, noun: string, key: string) =>
    describeNamed(noun, key, isObject(input) ? input : {}),
  );
}

async function describeEvent(entry: Entry, reader: EventReader): Promise<string> {
  const { command, refused } = entry;
  if (refused) {
    const named = await reader.named(entry);
    const codes = listPhrases([...new Set(refused.refusals.map(({ code }) => code))]);
    const aim = named === undefined ? "" : ` on ${quote(named)}`;
    return `${describeWriter(entry)} tried ${command}${aim}, and was refused: ${codes}`;
  }
  const { created, ...others } = await tallyOf(entry, reader);
  if (command === "time") {
    return `time ${describeEffects({ created, ...others }) || "began an assignment, looked at an open use, or ended a block, session, activation, score, template or fulfilment"}`;
  }
  let deed = await describeDeed(entry, reader);
  const gives = command === "delegate" || command === "assign";
  if (gives && created.count > MOST_NAMED) deed = `made ${counted(created.count, created.some[0]?.kind ?? "grant")}`;
  else if (gives) deed += ` ${listPhrases(created.some.map(describeGift)) || "rights"}`;
  const [first] = created.some;
  if (command === "request" && first?.kind === "delegation")
    return `${describeWriter(entry)} asked ${quote(first.delegator)} for ${describeItems(first)}`;
  if (gives && first?.kind === "delegation" && first.delegator !== (entry.actedAs ?? entry.actor)) {
    deed += ` on behalf of ${quote(first.delegator)}`;
  }
  const effects = describeEffects(gives ? others : { created, ...others });
  return `${describeWriter(entry)} ${deed}${effects && `, which ${effects}`}`;
}

/** One sentence, of nothing but what the reader may see. */
export async function summaryOf(entry: Entry, reader: EventReader): Promise<string> {
  return `${capitalize(await describeEvent(entry, reader))}.`.toWellFormed();
}
