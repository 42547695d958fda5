import { isObject, type Change, type Instant, type Refusal } from "../model/index.js";
import { FORMAT, type Event, type Head } from "../store/index.js";
import { withoutSecrets } from "./keys.js";
import type { Job } from "./plan.js";
import { newToken } from "./revision.js";

/** Anyone who can sign in can be refused, so what the log keeps of that is small. In characters, but for the counts. */
const REFUSED = { input: 16_384, refusals: 20, message: 1_000, path: 1_000, named: 20 };

const NOBODY = { actor: null, actedAs: null, key: null };

function next({ position, revision }: Pick<Head, "position" | "revision">, at: Instant) {
  return { format: FORMAT, position: position + 1, revision: revision + 1, token: newToken(), at, refused: null };
}

function sent({ caller: { actor, user, key, actingFor = null }, name, input }: Job) {
  // A key's hash is in its record, where followers need it, and has no business in what auditors read.
  const shown = name === "createKey" && isObject(input) ? { ...input, hash: undefined } : input;
  return {
    actor,
    actedAs: user === actor ? null : user,
    ...(actingFor !== null && { actingFor }),
    key,
    command: name,
    input: shown,
  };
}

export function firstEvent(tenant: string, at: Instant): Event {
  return {
    ...next({ position: -1, revision: -1 }, at),
    ...NOBODY,
    command: "createTenant",
    input: { id: tenant },
    changes: [],
  };
}

export function timeEvent(head: Head, at: Instant, changes: readonly Change[]): Event {
  return { ...next(head, at), ...NOBODY, command: "time", input: null, changes };
}

export function commandEvent(head: Head, at: Instant, job: Job, changes: readonly Change[]): Event {
  return { changes, ...next(head, at), ...sent(job) };
}

/** A secret sent in the wrong field, as a key's id for instance, is refused, and must not be kept for that. */
function scrubbed<T>(value: T): T {
  return JSON.parse(withoutSecrets(JSON.stringify(value ?? null))) as T;
}

function shortened({ message, path, users, permissions, ...rest }: Refusal): Refusal {
  const keepsPath = path !== undefined && path.join().length <= REFUSED.path;
  return {
    ...rest,
    message: message.slice(0, REFUSED.message).toWellFormed(),
    ...(keepsPath && { path }),
    ...(users && { users: users.slice(0, REFUSED.named) }),
    ...(permissions && { permissions: permissions.slice(0, REFUSED.named) }),
  };
}

export function refusedEvent(head: Head, at: Instant, job: Job, refusals: readonly Refusal[]): Event {
  const { input, ...by } = sent(job);
  const fits = job.size <= 4 * REFUSED.input && JSON.stringify(input ?? null).length <= REFUSED.input;
  return {
    ...next(head, at),
    ...by,
    revision: null,
    input: fits ? scrubbed(input) : null,
    changes: [],
    refused: { refusals: scrubbed(refusals.slice(0, REFUSED.refusals).map(shortened)), count: refusals.length },
  };
}
