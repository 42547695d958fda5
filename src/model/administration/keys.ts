import { named, requireAll } from "../catalogue/names.js";
import { refuse } from "../refusal.js";
import { formatInstant } from "../time/instant.js";
import { quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { requirePower } from "./powers.js";

function requireOverKeys(write: Write): void {
  if (write.actingAs)
    refuse("NOT_AUTHORIZED", "Keys are never made or revoked while acting as someone; sign in as yourself.");
  requirePower(write, "locum:admin", "make or revoke keys");
}

export const createKey: Handler<"createKey"> = (write, key) => {
  const { draft, state, now } = write;
  requireOverKeys(write);
  requireAll(state, named("users", key.user, "user"));
  if (state.keys.has(key.id)) refuse("ALREADY_EXISTS", `There is a key ${quote(key.id)} already.`);
  if (key.until !== null && key.until <= now) {
    refuse("INVALID", `The key would never work; give an \`until\` after ${formatInstant(now)}.`, { path: ["until"] });
  }
  draft.put("keys", { ...key, createdAt: now });
};

export const revokeKey: Handler<"revokeKey"> = (write, { id }) => {
  requireOverKeys(write);
  if (!write.state.keys.has(id)) refuse("NOT_FOUND", `There is no key ${quote(id)}.`);
  write.draft.remove("keys", id);
};
