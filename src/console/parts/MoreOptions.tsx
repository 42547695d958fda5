import { ChevronRight } from "lucide-react";
import { useState, type ReactNode } from "react";

interface Props {
  /** Something inside has to be seen. */
  readonly mustOpen?: boolean;
  readonly children: ReactNode;
}

export function MoreOptions({ mustOpen = false, children }: Props) {
  const [isOpen, setOpen] = useState(mustOpen);
  return (
    <details
      className="more-options"
      open={isOpen || mustOpen}
      onToggle={({ currentTarget }) => {
        setOpen(currentTarget.open);
      }}
    >
      <summary>
        <ChevronRight /> More options
      </summary>
      <div className="stack">{children}</div>
    </details>
  );
}
