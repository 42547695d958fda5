import { DateTime } from "neo4j-driver";
import type { Instant } from "../../model/index.js";

/** A node's or relationship's properties. Neo4j keeps no null: such a property is absent. */
export type Properties = Record<string, unknown>;

/** How one field of a record is kept in a property. Neither function sees null. */
export interface Codec {
  write(value: never): unknown;
  read(property: never): unknown;
}

/** In UTC, since Neo4j holds one instant at two offsets to be unequal. */
export function toDateTime(instant: Instant): DateTime<number> {
  const date = new Date(instant);
  return new DateTime(
    date.getUTCFullYear(),
    date.getUTCMonth() + 1,
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds(),
    date.getUTCMilliseconds() * 1e6,
    0,
  );
}

/** A statement that returns many gives their milliseconds, which cost the driver much less. */
export function toInstant(time: DateTime<number> | number): Instant {
  if (typeof time === "number") return time;
  // Date.UTC would take the years up to 99 for 1900 and on.
  const day = new Date(0).setUTCFullYear(time.year, time.month - 1, time.day);
  const seconds = (time.hour * 60 + time.minute) * 60 + time.second - (time.timeZoneOffsetSeconds ?? 0);
  return day + seconds * 1000 + Math.floor(time.nanosecond / 1e6);
}

/** Text, a flag, a fraction, or a list of text. */
export const plain: Codec = { write: (value: unknown) => value, read: (property: unknown) => property };
/** The driver sends a JavaScript number as a float. */
export const integer: Codec = { write: BigInt, read: Number };
export const instant: Codec = { write: toDateTime, read: toInstant };
export const json: Codec = {
  write: (value: unknown) => JSON.stringify(value),
  read: (text: string): unknown => JSON.parse(text),
};

/** A list that is absent while it is empty, as most are. */
export const list: Codec & { readonly absent: readonly never[] } = {
  write: (items: readonly unknown[]) => (items.length > 0 ? items : null),
  read: (items: unknown) => items,
  absent: Object.freeze([]),
};
export const jsonList: typeof list = {
  ...list,
  write: (items: readonly unknown[]) => (items.length > 0 ? JSON.stringify(items) : null),
  read: (text: string): unknown => JSON.parse(text),
};

/** For an optional key, which the record lacks when the node does. */
export const sparse = (codec: Codec): Codec & { readonly isSparse: true } => ({ ...codec, isSparse: true });

/** A codec for every field, so that a field added to a record cannot be forgotten here. */
export type Fields<R> = { readonly [K in keyof R]-?: Codec };

export function writeFields<R>(fields: Fields<R>, record: R): Properties {
  const properties: Properties = {};
  for (const name in fields) {
    const value = record[name] ?? null;
    const property = value === null ? null : fields[name].write(value as never);
    if (property !== null) properties[name] = property;
  }
  return properties;
}

export function readFields<R>(fields: Fields<R>, properties: Properties): R {
  const record: Properties = {};
  for (const name in fields) {
    const codec: Codec & { absent?: unknown; isSparse?: true } = fields[name];
    const property = properties[name] ?? null;
    if (property === null && codec.isSparse) continue;
    record[name] = property === null ? (codec.absent ?? null) : codec.read(property as never);
  }
  return record as R;
}
