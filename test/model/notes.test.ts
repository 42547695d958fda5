import { expect, test } from "vitest";
import { notes } from "../../src/model/notes.js";

test("a note belongs to one object and one set of notes, and shows nowhere", () => {
  const [these, those] = [notes(), notes()];
  const subject = { id: "a" };
  these.set(subject, 1);
  these.set(subject, 2);
  expect([these.get(subject), those.get(subject), these.get({ ...subject })]).toEqual([2, undefined, undefined]);
  expect(Reflect.ownKeys(subject)).toEqual(["id"]);
  expect(subject).toStrictEqual({ id: "a" });
});
