import sortedBTree from "sorted-btree";
import { compareIds } from "../ids.js";

// The package is CommonJS. Node gives its exports as the default import; bundlers give its default export.
const BTree = (sortedBTree as Partial<typeof sortedBTree>).default ?? (sortedBTree as never);

/** Values by id, in order. A clone shares every node until one of the two writes to it. */
export type Tree<Value> = InstanceType<typeof BTree<string, Value>>;

export const treeOf = <Value>(entries?: [string, Value][]): Tree<Value> =>
  new BTree<string, Value>(entries, compareIds);

export const isTree = <Value>(value: object): value is Tree<Value> => value instanceof BTree;
