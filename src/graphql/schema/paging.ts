import { ArgsType, Int, ObjectType } from "type-graphql";
import { LocumError, narrowed, sequenceOf } from "../../engine/index.js";
import type { Listing, Work } from "../../model/index.js";
import { DEFAULT_PAGE, pageSize } from "../request/limits.js";
import type { View } from "../request/view.js";
import { Always, Maybe, type Fields } from "./decorators.js";
import { idAndName, matching, type Texts } from "./search.js";

@ArgsType()
export class PageArgs {
  @Maybe(() => Int, "The most entries to return.", DEFAULT_PAGE)
  first?: number | null;

  @Maybe(() => String, "The `endCursor` of the page before. Left out, the list is read from its start.")
  after?: string | null;
}

export const SEARCH = "Keeps those whose id or name holds this text, in any case. A grant or block is also found by its people, items, scope and reason.";

@ArgsType()
export class SearchArgs extends PageArgs {
  @Maybe(() => String, SEARCH)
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
  totalCount: number | Promise<number>;
  pageInfo: Omit<Fields<PageInfo>, "hasPreviousPage"> & { hasPreviousPage: boolean | Promise<boolean> };
}

export function connectionOf(name: string, things: string, node: () => object): object {
  @ObjectType(name, { description: `One page of a list of ${things}.` })
  class Connection {
    @Always(() => [node()], `The ${things} on this page.`)
    nodes!: unknown[];

    @Always(() => Int, "The length of the whole list. Counting may read all of it, which a page does not.")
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

/** Its name is in its cursors, so that those of another list are refused. */
type List = string;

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

/** Up to so many of the records that a listing keeps. */
function* taken<R>(records: Iterable<R>, { keeps }: Listing<R>, most: number): Work<R[]> {
  const found: R[] = [];
  for (const record of records) {
    if ((keeps?.(record) ?? true) && found.push(record) === most) break;
    yield;
  }
  return found;
}

function* counted<R>({ among, keeps }: Listing<R>): Work<number> {
  if (!keeps && among.size !== undefined) return among.size;
  let count = 0;
  for (const record of among.after(null)) {
    if (keeps?.(record) ?? true) count++;
    yield;
  }
  return count;
}

/** Reads a page from a listing, or from records that are sorted by id. The rest is read only to count it, if asked. */
export async function pageOf<R extends { readonly id: string }, Node>(
  list: List,
  records: Listing<R> | readonly R[],
  { first, after, search }: SearchArgs,
  view: View,
  nodeOf: (record: R) => Node,
  textsOf: Texts<R> = idAndName,
): Promise<Page<Node>> {
  const [last, size] = [positionOf(list, after)?.id ?? null, pageSize(first, view.limits)];
  const listing = narrowed("among" in records ? records : { among: sequenceOf(records) }, matching(search, textsOf));
  const found = await view.inTurns(taken(listing.among.after(last), listing, size + 1));
  const entries = found.slice(0, size);
  const hasNextPage = found.length > size;
  let count = last === null && !hasNextPage ? Promise.resolve(found.length) : undefined;
  let head: Promise<R[]> | undefined;
  return {
    nodes: entries.map(nodeOf),
    get totalCount() {
      return (count ??= view.inTurns(counted(listing)));
    },
    pageInfo: {
      hasNextPage,
      get hasPreviousPage() {
        if (last === null) return false;
        head ??= view.inTurns(taken(listing.among.after(null), listing, 1));
        return head.then((records) => records.some(({ id }) => id <= last));
      },
      ...cursorsOf(list, entries),
    },
  };
}
