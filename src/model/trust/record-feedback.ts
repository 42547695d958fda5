import { requirePower } from "../administration/powers.js";
import { named, requireAll } from "../catalogue/names.js";
import { refuse } from "../refusal.js";
import { quote } from "../words.js";
import type { Handler } from "../write.js";
import { underWindow } from "./window.js";

export const recordFeedback: Handler<"recordFeedback"> = (write, request) => {
  const { draft, state, caller, now } = write;
  requirePower(write, "locum:feedback", "record feedback");
  if (request.user === caller)
    refuse("NOT_AUTHORIZED", `${quote(caller)} cannot score themselves; someone else must.`, { users: [caller] });
  requireAll(state, named("users", request.user, "user"));
  const id = String(draft.nextKey()).padStart(16, "0");
  draft.put("feedback", underWindow(state, { id, ...request, createdAt: now, createdBy: caller }, now));
};
