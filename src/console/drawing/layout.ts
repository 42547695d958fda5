import { Graph, layout } from "@dagrejs/dagre";
import type { ReactNode } from "react";

export interface Box {
  readonly id: string;
  readonly content: ReactNode;
}

export interface Line {
  readonly from: string;
  readonly to: string;
  /** What it says to a screen reader. */
  readonly meaning: string;
  /** Rows of text. Only for a tree, since they stand above the box that it leads to. */
  readonly label?: readonly string[];
  readonly look?: "dashed" | "lost";
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Past this, boxes are better stacked in columns than spread in rows. */
const WIDEST = 1000;
/** The height of a row of a label. */
const ROW = 19;

/** Ids are users' text, and the libraries use them as keys of objects and in selectors. */
export const keyOf = (id: string) => `box-${Array.from(id, (letter) => letter.codePointAt(0)?.toString(36)).join("-")}`;

function arrange(boxes: readonly Box[], lines: readonly Line[], size: Size, isSideways: boolean) {
  const graph = new Graph().setGraph({ rankdir: isSideways ? "LR" : "TB", nodesep: 16, edgesep: 4, ranksep: 48 });
  // A box takes room for the label above it too, and stands at the foot of that room.
  const above = new Map(lines.map(({ to, label = [] }) => [to, label.length * ROW]));
  for (const { id } of boxes)
    graph.setNode(keyOf(id), { width: size.width, height: size.height + (above.get(id) ?? 0) });
  for (const { from, to } of lines) graph.setEdge(keyOf(from), keyOf(to), {});
  // A tree has no crossings to undo, so it keeps the order that the keyboard follows.
  layout(graph as Parameters<typeof layout>[0], { disableOptimalOrderHeuristic: lines.some(({ label }) => label) });
  const { width, height } = graph.graph() as Size;
  const rooms = boxes.map(({ id }) => [id, graph.node(keyOf(id)) as { x: number; y: number; height: number }] as const);
  const tallest = new Map<number, number>();
  for (const [, room] of rooms) tallest.set(room.y, Math.max(room.height, tallest.get(room.y) ?? 0));
  const centres = new Map(rooms.map(([id, { x, y }]) => [id, { x, y: y + ((tallest.get(y) ?? 0) - size.height) / 2 }]));
  const centreOf = (id: string) => centres.get(id);
  return { width, height, centreOf, isSideways };
}

export function layOut(boxes: readonly Box[], lines: readonly Line[], size: Size) {
  const upright = arrange(boxes, lines, size, false);
  return upright.width > WIDEST && !lines.some(({ label }) => label) ? arrange(boxes, lines, size, true) : upright;
}
