import { certain, same, type Grant } from "../../model/index.js";
import { portions, type Write } from "./pipeline.js";
import { toDateTime } from "./values.js";

const ENDING: readonly string[] = ["state", "endReason", "endedAt"] satisfies (keyof Grant)[];
/** Three properties, and a relationship that is replaced. */
const WEIGHT = 5;

/** Whether a live grant has ended, and nothing else about it differs. */
export function hasOnlyEnded(before: Grant | null, after: Grant): boolean {
  if (before === null || before.state === "ENDED" || after.state !== "ENDED") return false;
  return (Object.keys(after) as (keyof Grant)[]).every(
    (name) => ENDING.includes(name) || same(before[name], after[name]),
  );
}

/** It sends their ids, where writing them anew would send each whole, with its relationship. */
export function* endingWrites(ended: readonly Grant[]): Generator<Write> {
  const alike = new Map<string, Grant[]>();
  for (const grant of ended) {
    const key = `${grant.endReason} ${grant.endedAt}`;
    if (!alike.has(key)) alike.set(key, []);
    alike.get(key)?.push(grant);
  }
  for (const grants of alike.values()) {
    const { endReason, endedAt } = certain(grants[0], "an ended grant");
    const terms = { endReason, endedAt: toDateTime(certain(endedAt, "the instant of an ending")) };
    for (const { items, weight } of portions(grants, () => WEIGHT)) {
      const links = items.filter((grant) => grant.kind === "delegation" && !grant.request).length;
      const expected = { relationshipsDeleted: links, relationshipsCreated: links };
      yield { file: "end-grants", parameters: { ...terms, ids: items.map(({ id }) => id) }, weight, expected };
    }
  }
}
