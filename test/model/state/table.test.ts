import fc from "fast-check";
import { expect, test } from "vitest";
import { Table } from "../../../src/model/state/table.js";

function tableOf(...records) {
  const table = Table.empty({ tag: (record) => record.tags });
  for (const record of records) table.write(record.id, record);
  return table;
}
const under = (table, tag: string) => table.where("tag", tag).map(({ id }) => id);

test("an index keeps apart keys and ids that would run together", () => {
  const table = tableOf({ id: "bc", tags: ["a"] }, { id: "c", tags: ["ab"] }, { id: "\0", tags: ["a", "1:a"] });
  expect(["a", "ab", "1:a", ""].map((tag) => under(table, tag))).toEqual([["\0", "bc"], ["c"], ["\0"], []]);
});

test("writing to a clone leaves the table and its indexes as they were", () => {
  const table = tableOf({ id: "x", tags: ["a"] }, { id: "y", tags: ["a"] });
  const clone = table.clone();
  clone.write("x", { id: "x", tags: ["b"] });
  clone.write("y", undefined);
  expect([under(table, "a"), under(table, "b"), table.ids()]).toEqual([["x", "y"], [], ["x", "y"]]);
  expect([under(clone, "a"), under(clone, "b"), clone.ids()]).toEqual([[], ["x"], ["x"]]);
});

test("every clone's index agrees with its rows, as buckets grow large and drain", () => {
  const write = fc.tuple(fc.nat(150), fc.option(fc.subarray(["a", "b", "c"]), { freq: 3 }));
  const batches = fc.array(fc.array(write, { minLength: 60, maxLength: 120 }), { minLength: 6, maxLength: 6 });
  const agrees = (writes) => {
    const tables = [tableOf()];
    for (const batch of [...writes, Array.from({ length: 150 }, (_, n) => [n, null])]) {
      const table = tables.at(-1).clone();
      for (const [n, tags] of batch) table.write(`r${n}`, tags ? { id: `r${n}`, tags } : undefined);
      tables.push(table);
    }
    for (const table of tables) {
      const expected = ["a", "b", "c"].map((tag) => table.all().filter(({ tags }) => tags.includes(tag)));
      expect(["a", "b", "c"].map((tag) => table.where("tag", tag))).toEqual(expected);
      expect(table.first("tag")).toBe(expected.flat()[0]);
    }
  };
  fc.assert(fc.property(batches, agrees), { seed: 1, numRuns: 20 });
});

test("the ids near one lie on both sides of it, whether or not it is there", () => {
  const table = tableOf(...[..."acegikm"].map((id) => ({ id, tags: [] })));
  const near = (id, count) => table.idsNear(id, count).join("");
  expect([near("f", 2), near("g", 2), near("", 2), near("z", 2), near("z", 4)]).toEqual([
    "cegi",
    "cegi",
    "ac",
    "km",
    "acegikm",
  ]);
});
