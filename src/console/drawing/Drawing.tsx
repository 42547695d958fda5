import { ReactFlowProvider } from "@xyflow/react";
import "@xyflow/react/dist/base.css";
import { Canvas, type CanvasProps } from "./Canvas.js";
import "./drawing.css";

export function Drawing(props: CanvasProps) {
  return (
    <ReactFlowProvider>
      <Canvas {...props} />
    </ReactFlowProvider>
  );
}
