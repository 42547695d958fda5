import { z } from "zod";
import { isObject, type JsonObject } from "../../model/index.js";

/** What a key of a Neo4j index can hold. The limit on ids is a setting, which may have been another at the source. */
const ID_BYTES = 8_000;
/** The reach of a JavaScript date. */
const FARTHEST = 8.64e15;

export const text = z.string();
export const note = text.nullable();
export const flag = z.boolean();
export const count = z.number().min(0).refine(Number.isInteger, "must be a whole number");
export const instant = z.int().min(-FARTHEST).max(FARTHEST);
export const token = text.regex(/^[0-9a-f]{24}$/, "must be 24 hexadecimal digits");
export const attrs = z.custom<JsonObject>(isObject, "must be a map from names to values");

export const id = text.refine(
  (value) => value !== "" && value.isWellFormed() && Buffer.byteLength(value) <= ID_BYTES,
  `must be well-formed text of 1 to ${ID_BYTES} bytes`,
);
export const ids = z.array(text);
