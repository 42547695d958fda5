import { forbidGain } from "../administration/no-gain.js";
import { onContent, requireAuthority, rolesOpenTo } from "../administration/rules.js";
import { namedHolder, namedItems, requireAll } from "../catalogue/names.js";
import { countItems, itemsOf, NO_ITEMS } from "../catalogue/records.js";
import { sortedIds } from "../ids.js";
import { refuse } from "../refusal.js";
import { formatInstant } from "../time/instant.js";
import { quote } from "../words.js";
import type { Handler, Write } from "../write.js";
import { blocksOnUser } from "./loss.js";
import type { Block } from "./records.js";

export function makeBlock(write: Write, block: Omit<Block, "createdAt" | "createdBy">, idField = "id"): Block {
  if (write.state.blocks.has(block.id)) {
    refuse("ALREADY_EXISTS", `There is a block ${quote(block.id)} already; choose another id, or lift that one.`, {
      path: [idField],
    });
  }
  const made = { ...block, createdAt: write.now, createdBy: write.caller };
  write.draft.put("blocks", made);
  return made;
}

export const suspend: Handler<"suspend"> = (write, { id, holder, items, scope, until, propagation, reason }) => {
  const { state, now } = write;
  requireAll(state, namedHolder(holder, "holder"), namedItems(items, "items"));
  const content = items ?? { ...NO_ITEMS, roles: sortedIds(rolesOpenTo(write, holder, scope)) };
  requireAuthority(write, onContent(write, "suspend", { content, holder, scope }));
  if (countItems(content) === 0) refuse("INVALID", "There are no roles to suspend; name `items`.", { path: ["items"] });
  if (until !== null && until <= now) {
    refuse("INVALID", `The block would be over at once; give an \`until\` after ${formatInstant(now)}.`, {
      path: ["until"],
    });
  }
  makeBlock(write, {
    id: id ?? write.newId(),
    holder,
    kind: "SUSPENSION",
    ...itemsOf(content),
    propagation,
    scope,
    until,
    reason,
  });
};

export const liftBlock: Handler<"liftBlock"> = (write, { id }) => {
  const { state, caller, actingFor = null } = write;
  const block =
    state.blocks.get(id) ?? refuse("NOT_FOUND", `There is no block ${quote(id)}; it may have been lifted or run out.`);
  // A block does not say out of whose loan it was made.
  if (caller !== null && (caller !== block.createdBy || actingFor !== null)) {
    if (blocksOnUser(state, caller).includes(block)) {
      refuse(
        "NOT_AUTHORIZED",
        `Block ${quote(id)} is on ${quote(caller)}, so its maker or another administrator must lift it.`,
        { users: [caller] },
      );
    }
    requireAuthority(write, onContent(write, "unblock", { ...block, content: block }));
    forbidGain(write);
  }
  write.draft.remove("blocks", id);
};
