import { changeableTerms, makeAssignment } from "../administration/assignments.js";
import { isTaken } from "../grants/chosen-ids.js";
import { endGrant } from "../grants/edits.js";
import type { Assignment, Grant, Holder } from "../grants/records.js";
import { assignedTo } from "../grants/standing.js";
import { compareIds } from "../ids.js";
import { same } from "../json.js";
import { firstFrom, lastUntil, since } from "../time/periods.js";
import { ALWAYS, periodsOf } from "../time/validity.js";
import { describeHolder, quote } from "../words.js";
import { each, sorted, type Work } from "../work.js";
import type { Write } from "../write.js";
import type { Sections } from "./document.js";
import type { Entry } from "./entries.js";
import { wholeEntries } from "./put-entries.js";

type Terms = Entry<"assignments">;

/** Such as user:ana/manager. The holder's id is escaped, so that no two holders and roles share one. */
function shortFormId({ kind, id }: Holder, role: string): string {
  return `${kind.toLowerCase()}:${id.replaceAll("%", "%25").replaceAll("/", "%2F")}/${role}`;
}

export function isShortForm({ entry }: Assignment): boolean {
  return entry !== null && /^(user|group):/.test(entry);
}

/** `roles` cannot say when. The entry of `assignments` with this id, beside it, gives the short form its time. */
export const timeEntryOf = (shortForm: string) => `time:${shortForm}`;

/** Whether `roles` alone would give a short-form assignment more time than `changeValidity` has left it. */
export function isRetimed(assignment: Assignment): boolean {
  const { periods, begun } = assignment;
  return isShortForm(assignment) && (!begun || periods.length > 1 || lastUntil(periods) !== null);
}

const isAssignment = (grant: Grant | undefined) => grant?.kind === "assignment";

function isSameAs(terms: Terms, grant: Grant | undefined): grant is Assignment {
  return isAssignment(grant) && grant.role === terms.role && same(grant.holder, terms.to);
}

/** The live assignments that an entry's id can mean: the one that it made, and one that was made by hand. */
function knownAs({ state }: Write, entry: string): Assignment[] {
  const byHand = state.grants.get(entry);
  return [
    ...state.grants.where("entry", entry).filter(isAssignment),
    ...(isAssignment(byHand) && byHand.entry === null ? [byHand] : []),
  ];
}

/** The entry's id or, since a grant's id is never used twice, id~2, id~3 and so on. */
function freeId(write: Write, entry: string): string {
  let id = entry;
  for (let generation = 2; isTaken(write, id); generation++) id = `${entry}~${generation}`;
  return id;
}

function putAssignment(write: Write, entry: string, terms: Terms): void {
  const { draft, history, now } = write;
  const known = knownAs(write, entry);
  const standing = known.find((assignment) => isSameAs(terms, assignment));
  for (const other of known) if (other !== standing && other.entry !== null) endGrant(draft, other, "UNASSIGNED", now);

  const periods = periodsOf(terms.validity, Math.min(standing ? firstFrom(standing.periods) : now, now));
  const isOver = since(periods, now).length === 0;
  if (standing) {
    if (isOver) endGrant(draft, standing, "EXPIRED", now);
    else draft.put("grants", { ...standing, entry, ...changeableTerms(terms, periods, now) });
    return;
  }
  const past = [...history.endedUnder(entry), history.endedGrant(entry)];
  if (past.some((grant) => isSameAs(terms, grant) && grant.endReason === "HANDED_OVER")) {
    const what = `Role ${quote(terms.role)} of ${describeHolder(terms.to)} was handed over`;
    write.warnings.push(`${what}, so the entry ${quote(entry)} makes nothing; take it out of the policy.`);
  } else if (!isOver) makeAssignment(write, freeId(write, entry), entry, terms, periods);
}

/** Makes, changes and ends assignments, in both forms, so that they are as the document says. */
export function* putAssignments(write: Write, sections: Sections, replace: boolean): Work {
  const { draft, state, now } = write;
  const wanted = new Map(wholeEntries(sections.assignments).map(({ id, whole }) => [id, whole]));
  const dropped = (sections.assignments ?? [])
    .filter(({ entry }) => entry === null)
    .flatMap(({ id }) => knownAs(write, id));

  const holders = [
    ...wholeEntries(sections.users).map(({ id, whole }) => ({ to: { kind: "USER", id } as const, roles: whole.roles })),
    ...wholeEntries(sections.groups).map(({ id, whole }) => ({
      to: { kind: "GROUP", id } as const,
      roles: whole.roles,
    })),
  ];
  for (const { to, roles } of holders) {
    if (roles === null) continue;
    for (const role of roles) {
      const terms: Terms = {
        to,
        role,
        scope: null,
        validity: ALWAYS,
        when: null,
        mobile: true,
        activation: "AUTOMATIC",
        maxActivation: null,
        reason: null,
      };
      const id = shortFormId(to, role);
      const timed = wanted.get(timeEntryOf(id));
      const isTimed = timed && same(timed, { ...terms, validity: { ...timed.validity, recurrence: null } });
      if (isTimed) wanted.delete(timeEntryOf(id));
      wanted.set(id, isTimed ? timed : terms);
    }
    for (const held of assignedTo(state, to)) if (isShortForm(held) && !roles.includes(held.role)) dropped.push(held);
    yield;
  }

  yield* each(dropped, (assignment) => {
    endGrant(draft, assignment, "UNASSIGNED", now);
  });
  yield* each(yield* sorted([...wanted], (a, b) => compareIds(a[0], b[0])), ([entry, terms]) => {
    putAssignment(write, entry, terms);
  });
  if (!replace || !sections.assignments) return;
  yield* each(state.grants.all(), (grant) => {
    if (!isAssignment(grant) || (grant.entry !== null && wanted.has(grant.entry))) return;
    if (!isShortForm(grant)) endGrant(draft, grant, "UNASSIGNED", now);
  });
}
