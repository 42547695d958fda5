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
