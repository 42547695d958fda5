import { Neo4jError } from "neo4j-driver";
import { LocumError } from "../../model/index.js";

export interface Neo4jSettings {
  readonly uri: string;
  readonly username: string;
  readonly password: string;
  readonly database?: string | undefined;
}

/** The address, without a password that someone has put in it. */
export function addressOf({ uri }: Neo4jSettings): string {
  return uri.replace(/^([^/]*\/\/)?.*@/s, "$1");
}

/** Neo4j's own code for what went wrong, if it is the cause of this error. */
export function codeOf(error: unknown): string {
  const cause = error instanceof LocumError ? error.cause : error;
  return cause instanceof Neo4jError ? cause.code : "";
}

/** Whether the transaction lost a wait for a lock, and so may simply be tried again. */
export function lostItsTurn(error: unknown): boolean {
  return /DeadlockDetected|LockClientStopped|LockAcquisitionTimeout|TransactionTimedOut/.test(codeOf(error));
}

/** Whether nothing came back in time: by our own deadline, or by the driver's wait for Neo4j's keep-alives. */
export function isSilence(error: unknown): boolean {
  if (error instanceof Neo4jError) return error.message.includes("Server didn't respond in");
  return error instanceof LocumError && error.code === "UNAVAILABLE" && error.cause === undefined;
}

/** Turns what is Neo4j's state or the settings' fault into one line for a person. Anything else is a bug, and stays. */
export function explain(error: unknown, settings: Neo4jSettings): unknown {
  if (!(error instanceof Neo4jError)) return error;
  const { code, message } = error;
  const server = `Neo4j at ${addressOf(settings)}`;
  const unavailable = (text: string) => new LocumError("UNAVAILABLE", text, { cause: error });
  const detail = message.trim().replace(/\s+/g, " ").slice(0, 300);

  if (/Security\.(Unauthorized|AuthenticationRateLimit)/.test(code)) {
    return unavailable(`${server} refused the password of user "${settings.username}".`);
  }
  if (code.endsWith("DatabaseNotFound") && settings.database !== undefined) {
    return unavailable(`${server} has no database named "${settings.database}".`);
  }
  if (/OutOfMemory|MemoryLimit/.test(code)) {
    const text = `This needs more memory than ${server} allows (dbms.memory.transaction.total.max). Give it a larger heap.`;
    return new LocumError("LIMIT_EXCEEDED", text, { cause: error });
  }
  if (!code.startsWith("Neo.")) {
    const reason = /\bE[A-Z_]{4,}\b/.exec(message)?.[0] ?? detail.split(". ")[0];
    return unavailable(`${server} cannot be reached (${reason ?? code}).`);
  }
  if (/TransientError|DatabaseError\.General|\.(Security|Cluster|Database|Transaction)\.|ReadOnly/.test(code)) {
    return unavailable(`${server} could not answer: ${detail}`);
  }
  return error;
}
