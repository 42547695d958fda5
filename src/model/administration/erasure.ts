import { refuse } from "../refusal.js";
import { quote } from "../words.js";
import type { Handler } from "../write.js";
import { requirePower } from "./powers.js";

/** The counter of erasures. Raising it is what makes one an event, and tells other servers that the past has changed. */
export const ERASURES = "erasures";

/** The model only allows it. The log is the engine's, which rewrites it once this is stored. */
export const eraseUser: Handler<"eraseUser"> = (write, { id }) => {
  const { draft, state } = write;
  requirePower(write, "locum:admin", "erase a user from the log");
  if (state.users.has(id)) {
    refuse("IN_USE", `${quote(id)} is still a user. Remove them first, with removeUser.`, { path: ["id"] });
  }
  draft.put("counters", { id: ERASURES, value: (state.counters.get(ERASURES)?.value ?? 0) + 1 });
};
