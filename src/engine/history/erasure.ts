import type { Amendment, Annals, Entry, Search } from "../../store/index.js";
import { forEachInTurn, hasCode, type Surroundings } from "../surroundings.js";
import { Erased } from "./erased.js";
import { entriesFound } from "./listing.js";

/** The commands whose input can hold a user's name or attributes, even if nothing of that user changed. */
const DESCRIBING = ["putUser", "updateUser", "applyPolicy"];

async function amendmentFor(annals: Annals, user: string, search: Search): Promise<Erased> {
  const [names, uses] = [new Set<string>(), new Set<string>()];
  for await (const batch of entriesFound(annals, search)) {
    for (const entry of batch) {
      for await (const part of entry.changes()) {
        for (const { table, key, before, after } of part) {
          if (table === "uses" && (before ?? after)?.open && after?.user === user) uses.add(key);
          if (table !== "users" || key !== user) continue;
          for (const name of [before?.name, after?.name]) if (name) names.add(name);
        }
      }
    }
  }
  return new Erased(user, [...names], uses);
}

/** Asked without the tenant's lock, which most events then never need. */
async function needs(entry: Entry, amendment: Amendment): Promise<boolean> {
  const input: unknown = JSON.parse(await entry.input());
  if (amendment.exchange(entry.command, { input, refusals: entry.refused?.refusals ?? [] })) return true;
  for await (const part of entry.changes()) if (amendment.changes(part)) return true;
  return false;
}

async function amendAll(annals: Annals, search: Search, amendment: Amendment): Promise<void> {
  for await (const batch of entriesFound(annals, search)) {
    const small: number[] = [];
    for (const entry of batch) {
      const isDue = await needs(entry, amendment).catch((error: unknown) => {
        if (hasCode(error, "HISTORY_UNAVAILABLE")) return false;
        throw error;
      });
      // A large event has a transaction to itself.
      if (isDue && entry.parts === 0 && entry.command !== "applyPolicy") small.push(entry.position);
      else if (isDue) await annals.amend([entry.position], amendment);
    }
    if (small.length > 0) await annals.amend(small, amendment);
  }
}

/**
 * The work of an `eraseUser`, on every event up to its own: a user who is made again after it is someone else. It can
 * run again if it is cut short, and on several servers at once.
 */
export async function eraseFromLog(annals: Annals, erasure: Entry): Promise<void> {
  const { id } = JSON.parse(await erasure.input()) as { id: string | number };
  const user = String(id).normalize("NFC");
  const all = { first: 0, last: erasure.position, limit: 1_000 };
  const theirs: Search = { ...all, touching: { kind: "user", id: user }, refused: false };
  const amendment = await amendmentFor(annals, user, theirs);
  // Refused writes come first, while a second run could still learn the names to look for in them.
  await amendAll(annals, { ...all, refused: true }, amendment);
  for (const command of DESCRIBING) await amendAll(annals, { ...all, command, refused: false }, amendment);
  await amendAll(annals, theirs, amendment);
  await annals.finishErasure(erasure.position);
}

/** In every tenant, loaded or not. */
export async function finishErasures(around: Surroundings): Promise<void> {
  await forEachInTurn(around, await around.store.unfinishedErasures(), async ({ tenant, position }) => {
    const annals = around.store.annals(tenant);
    const [erasure] = await annals.at([position]);
    if (erasure?.command === "eraseUser" && !erasure.refused) await eraseFromLog(annals, erasure);
  });
}
