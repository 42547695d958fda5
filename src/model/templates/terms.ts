import { parse } from "../input/faults.js";
import { inputSchemas, type Request } from "../input/requests.js";
import { same, type JsonObject } from "../json.js";
import type { ModelLimits } from "../limits.js";
import { formatInstant, type Instant } from "../time/instant.js";
import type { Validity } from "../time/validity.js";
import type { Gift } from "./records.js";

export type DelegateRequest = Request<"delegate">;

export function requestOf(terms: object, limits: ModelLimits): DelegateRequest {
  return parse(inputSchemas(limits).delegate, terms);
}

/** The fields of a request that are not at their defaults. */
export function fieldsSetIn(request: Partial<DelegateRequest>, limits: ModelLimits): Partial<DelegateRequest> {
  const blank = requestOf({}, limits);
  return Object.fromEntries(Object.entries(request).filter(([key, value]) => !same(value, Reflect.get(blank, key))));
}

function written({ from, until, periods, ...rest }: Validity): object {
  const text = (instant: Instant | null) => (instant === null ? null : formatInstant(instant));
  const each = periods?.map((period) => ({ from: text(period.from), until: text(period.until) })) ?? null;
  const all = { ...rest, from: text(from), until: text(until), periods: each };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== null));
}

/** The same as a caller would send them, so that `requestOf` gives them back. */
export function termsOf(request: Partial<DelegateRequest>, limits: ModelLimits): JsonObject {
  const { validity, ...rest } = fieldsSetIn(request, limits);
  return { ...rest, ...(validity && { validity: written(validity) }) } as JsonObject;
}

export function giftOf(terms: Partial<Gift>): Gift {
  const { roles = [], abilities = [], permissions = [], except = [] } = terms;
  return { roles, abilities, permissions, except };
}
