import type { ComponentProps, ReactNode } from "react";
import { Summary } from "./Summary.js";
import "./delegate.css";

/** Fields, and beside them what they would do. */
export function RequestForm({ children, ...summary }: ComponentProps<typeof Summary> & { children: ReactNode }) {
  return (
    <form
      className="delegate"
      onSubmit={(event) => {
        event.preventDefault();
      }}
    >
      <div className="card padded stack roomy">{children}</div>
      <Summary {...summary} />
    </form>
  );
}
