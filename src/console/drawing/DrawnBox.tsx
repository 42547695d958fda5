import { Handle, Position, type Node, type NodeProps } from "@xyflow/react";
import type { ReactNode } from "react";

export function DrawnBox({
  data: { content, isSideways },
}: NodeProps<Node<{ content: ReactNode; isSideways: boolean }>>) {
  return (
    <>
      <Handle type="target" position={isSideways ? Position.Left : Position.Top} isConnectable={false} />
      {content}
      <Handle type="source" position={isSideways ? Position.Right : Position.Bottom} isConnectable={false} />
    </>
  );
}
