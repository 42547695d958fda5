import { useId, type ReactNode } from "react";
import { number } from "../words/names.js";

interface Props {
  readonly title: string;
  readonly count?: number;
  readonly aside?: ReactNode;
  readonly children: ReactNode;
}

export function Card({ title, count, aside, children }: Props) {
  const id = useId();
  return (
    <section className="card" aria-labelledby={id}>
      <div className="card-head">
        <h2 id={id}>{title}</h2>
        {count ? <span className="muted">{number(count)}</span> : null}
        {aside && <div className="card-aside">{aside}</div>}
      </div>
      {children}
    </section>
  );
}
