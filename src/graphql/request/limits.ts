import { LocumError } from "../../engine/index.js";

export interface QueryLimits {
  /** Fields within fields. A root field is at depth 1. */
  readonly queryDepth: number;
  /** The fields that an operation may ask for, counting each once for every entry of a page. */
  readonly queryCost: number;
  readonly pageSize: number;
  readonly checksPerBatch: number;
}

export const QUERY_LIMITS: QueryLimits = {
  queryDepth: 15,
  queryCost: 100_000,
  pageSize: 1_000,
  checksPerBatch: 10_000,
};

/** A limit that is given as undefined keeps its default: it must not come to mean no limit. */
export function withDefaults<Limits extends object>(defaults: Limits, given: Partial<Limits> = {}): Limits {
  // Each request asks, with limits that the server has already filled in.
  if (Object.keys(defaults).every((name) => given[name as keyof Limits] !== undefined)) return given as Limits;
  return { ...defaults, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

export const DEFAULT_PAGE = 50;

export function exceeded(message: string): LocumError {
  return new LocumError("LIMIT_EXCEEDED", message);
}

export function pageSize(first: number | null | undefined, limits: QueryLimits): number {
  // A limit below the default shortens the default page, rather than refuse every query that names no size.
  if ((first ?? DEFAULT_PAGE) === DEFAULT_PAGE) return Math.min(DEFAULT_PAGE, limits.pageSize);
  if (typeof first !== "number" || first < 0) throw new LocumError("INVALID", "`first` may not be negative.");
  if (first > limits.pageSize) {
    throw exceeded(`A page of ${first} is over the page size limit of ${limits.pageSize}. Ask for several pages.`);
  }
  return first;
}

export function batchSize(size: number, limits: QueryLimits, things = "checks"): number {
  if (size <= limits.checksPerBatch) return size;
  throw exceeded(`A batch of ${size} is over the limit of ${limits.checksPerBatch} ${things} in one batch.`);
}
