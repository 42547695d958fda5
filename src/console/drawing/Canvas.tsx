import { Controls, Position, ReactFlow, useReactFlow, useStore } from "@xyflow/react";
import { useEffect, type FocusEvent } from "react";
import { DrawnBox } from "./DrawnBox.js";
import { DrawnLine } from "./DrawnLine.js";
import { keyOf, layOut, type Box, type Line, type Size } from "./layout.js";

export interface CanvasProps {
  readonly label: string;
  readonly boxes: readonly Box[];
  readonly lines: readonly Line[];
  readonly size: Size;
  /** The box that is kept in view when not all of them fit. */
  readonly focus?: string;
}

const NODE_TYPES = { box: DrawnBox };
const EDGE_TYPES = { line: DrawnLine };
const MARGIN = 28;
const [LOWEST, HIGHEST] = [260, 720];
/** Any smaller and it could not be read, so it is panned instead. */
const LEAST_ZOOM = 0.7;

/** Centred if it fits, and otherwise as near to centred on the focus as leaves no gap at an end. */
function offsetOf(room: number, length: number, focus: number): number {
  if (length <= room) return (room - length) / 2;
  return Math.min(MARGIN, Math.max(room - length - MARGIN, room / 2 - focus));
}

export function Canvas({ label, boxes, lines, size, focus = "" }: CanvasProps) {
  const flow = useReactFlow();
  const room = useStore(({ width }) => width);
  const { width, height, centreOf, isSideways } = layOut(boxes, lines, size);
  const zoom = Math.max(LEAST_ZOOM, Math.min(1, (room - 2 * MARGIN) / width, (HIGHEST - 2 * MARGIN) / height));
  const tall = Math.max(LOWEST, Math.min(HIGHEST, height * zoom + 2 * MARGIN));
  const middle = centreOf(focus) ?? { x: 0, y: 0 };
  const [x, y] = [offsetOf(room, width * zoom, middle.x * zoom), offsetOf(tall, height * zoom, middle.y * zoom)];
  useEffect(() => void flow.setViewport({ x, y, zoom }), [flow, x, y, zoom]);

  /** The keyboard reaches boxes that are out of view. */
  function bringIntoView({ target, currentTarget }: FocusEvent<HTMLElement>) {
    if (!target.matches(".react-flow__node :focus-visible")) return;
    for (const each of currentTarget.querySelectorAll(".react-flow")) each.scrollTo(0, 0);
    const [box, frame] = [target.getBoundingClientRect(), currentTarget.getBoundingClientRect()];
    if (box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom)
      return;
    const centre = flow.screenToFlowPosition({ x: box.left + box.width / 2, y: box.top + box.height / 2 });
    void flow.setCenter(centre.x, centre.y, { zoom: flow.getZoom() });
  }

  // Sizes and ends are given, so that nothing has to be measured before it is drawn.
  const handles = [
    isSideways
      ? { type: "target" as const, position: Position.Left, x: 0, y: size.height / 2 }
      : { type: "target" as const, position: Position.Top, x: size.width / 2, y: 0 },
    isSideways
      ? { type: "source" as const, position: Position.Right, x: size.width, y: size.height / 2 }
      : { type: "source" as const, position: Position.Bottom, x: size.width / 2, y: size.height },
  ];
  const nodes = boxes.map(({ id, content }) => {
    const centre = centreOf(id) ?? middle;
    const position = { x: centre.x - size.width / 2, y: centre.y - size.height / 2 };
    return { id: keyOf(id), type: "box", data: { content, isSideways }, position, handles, measured: size, ...size };
  });
  const edges = lines.map((line) => {
    const [source, target] = [keyOf(line.from), keyOf(line.to)];
    return { id: `${source}_${target}`, type: "line", source, target, ariaLabel: line.meaning, data: { line } };
  });
  return (
    <div className="drawing" style={{ height: tall }} onFocus={bringIntoView}>
      <ReactFlow
        {...{ nodes, edges }}
        aria-label={label}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        nodesDraggable={false}
        nodesConnectable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        elementsSelectable={false}
        zoomOnScroll={false}
        zoomOnDoubleClick={false}
        preventScrolling={false}
        panActivationKeyCode={null}
        deleteKeyCode={null}
        disableKeyboardA11y
        minZoom={0.2}
      >
        <Controls showInteractive={false} position="top-right" fitViewOptions={{ maxZoom: 1 }} />
      </ReactFlow>
    </div>
  );
}
