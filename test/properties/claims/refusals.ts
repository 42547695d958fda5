import { inputSchemas, MODEL_LIMITS, type Refusal } from "../../../src/engine/index.js";
import type { Write } from "../histories/terms.js";

/** Only a caller who may write nothing at all is refused with no field at fault. */
export function* strayRefusals({ name, input }: Write, refusals: readonly Refusal[]) {
  const fields = Object.keys(inputSchemas(MODEL_LIMITS)[name].shape);
  for (const { message, path, users = [] } of refusals) {
    if (/to make this write|can write nothing/.test(message)) continue;
    const [field, place] = path ?? [];
    if (!fields.includes(field as string)) yield `${message} points to ${JSON.stringify(path)}`;
    if (name === "delegate" && field === "to" && place !== undefined && !input.to[place])
      yield `${message} points past the recipients`;
    for (const user of users) if (!message.includes(`"${user}"`)) yield `${message} gives away ${user}`;
  }
}
