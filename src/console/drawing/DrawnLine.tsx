import {
  EdgeLabelRenderer,
  getBezierPath,
  getSmoothStepPath,
  Position,
  type Edge,
  type EdgeProps,
} from "@xyflow/react";
import type { Line } from "./layout.js";

export function DrawnLine({ data, ...ends }: EdgeProps<Edge<{ line: Line }>>) {
  const { label, look = "" } = data?.line ?? {};
  const { sourceY, targetX: x, targetY: y, targetPosition } = ends;
  const [path] = label
    ? getSmoothStepPath({ ...ends, centerY: sourceY + 26, offset: 8, borderRadius: 10 })
    : getBezierPath(ends);
  const head = targetPosition === Position.Left ? "l-7 -4v8z" : "l-4 -7h8z";
  return (
    <g className={`line ${look}`}>
      <path d={path} />
      <path className="head" d={`M${x} ${y}${head}`} />
      {label && label.length > 0 && (
        <EdgeLabelRenderer>
          <div className="line-label" style={{ transform: `translate(-50%, -100%) translate(${x}px, ${y - 14}px)` }}>
            {label.map((row) => (
              <div key={row} title={row}>
                {row}
              </div>
            ))}
          </div>
        </EdgeLabelRenderer>
      )}
    </g>
  );
}
