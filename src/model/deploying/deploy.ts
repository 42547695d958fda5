import { requireDirectory } from "../administration/directory.js";
import { isAdministrator, requirePower } from "../administration/powers.js";
import { requireOverRemovedRoles, requireOverWrittenRoles, requireRoleEditor } from "../administration/role-edits.js";
import { BUILT_IN_PERMISSIONS } from "../catalogue/built-in.js";
import { named, requireAll, type NamedTable } from "../catalogue/names.js";
import { isObject } from "../json.js";
import { requireWithinRecordLimit } from "../limits.js";
import { putPurposes } from "../purposes/deploy.js";
import { refuse, refuseAny, type Refusal } from "../refusal.js";
import { putTemplates } from "../templates/deploy.js";
import { counted, quote } from "../words.js";
import { filtered, type Work } from "../work.js";
import type { Handler, Write } from "../write.js";
import { putAssignments } from "./assignments.js";
import { incoherences } from "./coherence.js";
import { readDocument, SECTIONS, type Sections } from "./document.js";
import type { Entry } from "./entries.js";
import { putEntries } from "./put-entries.js";
import { remove, removedBy } from "./removals.js";
import { putSettings } from "./settings.js";
import { ruleWarnings } from "./warnings.js";

/** A directory feed may send users and groups, with no roles in them, and EDIT_ROLES only roles. The rest takes an administrator. */
function requireOverDocument(write: Write, document: unknown): void {
  const givesRoles = (entry: unknown) => isObject(entry) && (entry.roles ?? null) !== null;
  const isAboutPeople = ([key, section]: [string, unknown]) =>
    key === "locum" ||
    ((key === "users" || key === "groups") && !(isObject(section) && Object.values(section).some(givesRoles)));
  if (isObject(document) && Object.entries(document).every(isAboutPeople)) requireDirectory(write);
  else if (isObject(document) && Object.keys(document).every((key) => key === "locum" || key === "roles"))
    requireRoleEditor(write);
  else requirePower(write, "locum:admin", "change roles, permissions, rules or assignments by a policy");
}

/** Counted before anything is read, so that far too large a document is refused at once. */
function* countNewEntries({ state }: Write, document: unknown): Work<number> {
  let count = 0;
  for (const section of SECTIONS) {
    const entries = isObject(document) ? document[section] : undefined;
    if (section === "assignments" || !isObject(entries)) continue;
    const isNew = (id: string) => entries[id] !== null && !state[section].has(id.normalize("NFC"));
    count += (yield* filtered(Object.keys(entries), isNew)).length;
  }
  return count;
}

export function* deploy(write: Write, sections: Sections, replace: boolean, faults: readonly Refusal[]): Work {
  const removed = removedBy(write, sections, replace);
  const isUnderAdminRule = sections.roles !== undefined && !isAdministrator(write);
  const pathTo = (role: string) => sections.roles?.find(({ id }) => id === role)?.path ?? ["document", "roles"];
  if (isUnderAdminRule) requireOverRemovedRoles(write, removed.roles, pathTo);
  yield* remove(write, removed);
  refuseAny(
    [
      faults,
      yield* putEntries(write, sections),
      yield* putPurposes(write, sections),
      yield* putTemplates(write, sections),
      yield* incoherences(write, sections, removed),
    ].flat(),
  );
  if (isUnderAdminRule) requireOverWrittenRoles(write, pathTo);
  yield* putAssignments(write, sections, replace);
  for (const warning of yield* ruleWarnings(write.state, new Set(sections.delegationRules?.map(({ id }) => id))))
    write.warnings.push(warning);
}

export const applyPolicy: Handler<"applyPolicy"> = function* (write, { document, mode, ifRevision, maxEnded }) {
  const { draft, limits } = write;
  requireOverDocument(write, document);
  if (ifRevision !== null && ifRevision !== write.revision) {
    refuse("CONFLICT", "The tenant has been written since that revision; read it again, and send the present one.", {
      path: ["ifRevision"],
    });
  }
  requireWithinRecordLimit((yield* countNewEntries(write, document)) - BUILT_IN_PERMISSIONS.size, limits);
  const { sections, refusals } = yield* readDocument(document, limits);
  yield* deploy(write, sections, mode === "REPLACE", [...refusals, ...(yield* putSettings(write, document))]);
  if (maxEnded === null) return;
  write.afterSettling.push(() => {
    const ended = draft
      .changes()
      .filter((change) => change.table === "grants" && change.after?.state === "ENDED").length;
    if (ended <= maxEnded) return;
    refuse(
      "TOO_MANY_ENDED",
      `This would end ${counted(ended, "grant")}, and \`maxEnded\` is ${maxEnded}; a dry run without it lists them.`,
      { path: ["maxEnded"] },
    );
  });
};

/** A typed mutation that puts one entry, as a MERGE of a document with just that entry would. */
export function putEntry<S extends NamedTable>(section: S) {
  return (write: Write, { id, ...entry }: { id: string } & Entry<S>): Work => {
    requireOverDocument(write, { [section]: { [id]: entry } });
    return deploy(write, { [section]: [{ id, path: [], raw: undefined, entry, whole: entry }] }, false, []);
  };
}

export function removeEntry(section: NamedTable) {
  return (write: Write, { id }: { id: string }): Work => {
    requireOverDocument(write, { [section]: {} });
    requireAll(write.state, named(section, id, "id"));
    if (section === "permissions" && BUILT_IN_PERMISSIONS.has(id))
      refuse("INVALID", `${quote(id)} is built in, and cannot be removed.`, { permissions: [id] });
    return deploy(write, { [section]: [{ id, path: ["id"], raw: null, entry: null }] }, false, []);
  };
}
