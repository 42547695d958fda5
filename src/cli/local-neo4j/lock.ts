import { randomUUID } from "node:crypto";
import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { uptime } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";

interface Holder {
  pid: number;
  token: string;
  /** The tethered process that does the work. It lives a moment longer than a holder that was killed. */
  child?: number | undefined;
}

export interface Lock {
  file: string;
  addChild(pid: number | undefined): void;
  release(): void;
}

const POLL_MS = 100;
const CHILD_GRACE_MS = 35_000;
const ownTokens = new Set<string>();

/** Takes a lock file, or names the living process that has it. One left by a dead process is taken over. */
export async function tryLock(file: string): Promise<Lock | { heldBy: number }> {
  const me = { pid: process.pid, token: randomUUID() };
  const patience = Date.now() + CHILD_GRACE_MS;
  for (let unreadable = 0; !create(file, me);) {
    const holder = readHolder(file);
    if (holder && isHolding(holder)) return { heldBy: holder.pid };
    // A lock is empty between its creation and its first write.
    const worthWaiting = holder ? isAlive(holder.child) && Date.now() < patience : ++unreadable < 5;
    if (worthWaiting) await sleep(POLL_MS);
    else rmSync(file, { force: true });
  }
  ownTokens.add(me.token);
  return {
    file,
    addChild(child) {
      writeFileSync(file, JSON.stringify({ ...me, child }), { flag: "r+" });
    },
    release() {
      ownTokens.delete(me.token);
      if (readHolder(file)?.token === me.token) rmSync(file, { force: true });
    },
  };
}

function create(file: string, holder: Holder): boolean {
  try {
    writeFileSync(file, JSON.stringify(holder), { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

function readHolder(file: string): Holder | undefined {
  try {
    // Process ids start again with the machine.
    if (statSync(file).mtimeMs < Date.now() - (uptime() + 5) * 1000) return undefined;
    return JSON.parse(readFileSync(file, "utf8")) as Holder;
  } catch {
    return undefined;
  }
}

/** In a restarted container we may well have the process id of the last holder. */
const isHolding = ({ pid, token }: Holder) => (pid === process.pid ? ownTokens.has(token) : isAlive(pid));

function isAlive(pid: number | undefined): boolean {
  if (pid === undefined) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
