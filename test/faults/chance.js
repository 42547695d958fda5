import { createHash } from "node:crypto";

/** Choices that a seed repeats. Each client has its own, so that they do not depend on who ran first. */
export function chanceFrom(seed) {
  let drawn = 0;
  const below = (count) => createHash("sha256").update(`${seed}#${drawn++}`).digest().readUInt32BE() % count;
  return {
    below,
    pick: (items) => items[below(items.length)],
    shuffled(items) {
      const left = [...items];
      return items.map(() => left.splice(below(left.length), 1)[0]);
    },
    fork: (name) => chanceFrom(`${seed}/${name}`),
  };
}
