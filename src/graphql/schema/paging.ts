import { ArgsType, Int, ObjectType } from "type-graphql";
import { LocumError } from "../../engine/index.js";
import { DEFAULT_PAGE, pageSize, type QueryLimits } from "../request/limits.js";
import { Always, Maybe, type Fields } from "./decorators.js";

@ArgsType()
export class PageArgs {
  @Maybe(() => Int, "The most entries to return.", DEFAULT_PAGE)
  first?: number | null;

  @Maybe(() => String, "The `endCursor` of the page before. Left out, the list is read from its start.")
  after?: string | null;
}

@ArgsType()
export class SearchArgs extends PageArgs {
  @Maybe(() => String, "Keeps those whose id or name holds this text, in any case.")
  search?: string | null;
}

@ObjectType({ description: "Where a page lies in its list." })
export class PageInfo {
  @Always(() => Boolean, "Whether entries follow this page.")
  hasNextPage!: boolean;

  @Always(() => Boolean, "Whether entries come before this page.")
  hasPreviousPage!: boolean;

  @Maybe(() => String, "The cursor of the first entry. Null on an empty page.")
  startCursor!: string | null;

  @Maybe(() => String, "The cursor of the last entry: pass it as `after` for the next page. Null on an empty page.")
  endCursor!: string | null;
}

export interface Page<Node> {
  nodes: Node[];
  totalCount: number;
  pageInfo: Fields<PageInfo>;
}

export function connectionOf(name: string, things: string, node: () => object): object {
  @ObjectType(name, { description: `One page of a list of ${things}.` })
  class Connection {
    @Always(() => [node()], `The ${things} on this page.`)
    nodes!: unknown[];

    @Always(() => Int, "The length of the whole list.")
    totalCount!: number;

    @Always(() => PageInfo, "How to go on from here.")
    pageInfo!: PageInfo;
  }
  return Connection;
}

/** A place in a list, which stays good when its entry is gone. Only a cascade has depths; elsewhere they are 0. */
export interface Position {
  readonly id: string;
  readonly depth?: number;
}

type List = "users" | "roles" | "grants" | "cascade" | "keys";

function cursorAt(list: List, { id, depth = 0 }: Position): string {
  return Buffer.from(JSON.stringify([list, list === "cascade" ? depth : 0, id])).toString("base64url");
}

function decode(cursor: string): unknown[] {
  try {
    const parts: unknown = JSON.parse(Buffer.from(cursor, "base64url").toString());
    return Array.isArray(parts) ? parts : [];
  } catch {
    return [];
  }
}

export function positionOf(list: List, cursor: string | null | undefined): Required<Position> | null {
  if (cursor === null || cursor === undefined) return null;
  const [, depth, id] = decode(cursor);
  if (typeof id === "string" && typeof depth === "number" && Number.isSafeInteger(depth)) {
    if (cursorAt(list, { id, depth }) === cursor) return { id, depth };
  }
  throw new LocumError("INVALID", "`after` is not a cursor of this list. Pass the `endCursor` of one of its pages.");
}

export function cursorsOf(list: List, entries: readonly Position[]): Pick<PageInfo, "startCursor" | "endCursor"> {
  const [first, last] = [entries.at(0), entries.at(-1)];
  return { startCursor: first ? cursorAt(list, first) : null, endCursor: last ? cursorAt(list, last) : null };
}

/** Cuts a page from records that are sorted by id. */
export function pageOf<R extends { readonly id: string }, Node>(
  list: List,
  records: readonly R[],
  { first, after }: PageArgs,
  limits: QueryLimits,
  nodeOf: (record: R) => Node,
): Page<Node> {
  const position = positionOf(list, after);
  const start = position ? records.findLastIndex(({ id }) => id <= position.id) + 1 : 0;
  const end = start + pageSize(first, limits);
  const entries = records.slice(start, end);
  return {
    nodes: entries.map(nodeOf),
    totalCount: records.length,
    pageInfo: { hasNextPage: end < records.length, hasPreviousPage: start > 0, ...cursorsOf(list, entries) },
  };
}

const folded = (text: string) => text.normalize("NFC").toLowerCase().replaceAll("ς", "σ");

export function searched<R extends { readonly id: string; readonly name: string | null }>(
  records: readonly R[],
  search: string | null | undefined,
): readonly R[] {
  if (!search) return records;
  const wanted = folded(search);
  return records.filter(({ id, name }) => folded(id).includes(wanted) || folded(name ?? "").includes(wanted));
}
