import type { ReactNode } from "react";
import { Link } from "react-router";
import { place, useDetails } from "../shell/places.js";
import { nameOf, type Named } from "../words/names.js";

interface Props {
  readonly found: Named;
  /** What it adds to the question. */
  readonly asked: Record<string, string>;
  readonly children?: ReactNode;
}

export function FoundRow({ found, asked, children }: Props) {
  const [details] = useDetails();
  return (
    <li className="row">
      {children}
      <div className="two-lines">
        <strong>{nameOf(found)}</strong>
        {found.name && <small>{found.id}</small>}
      </div>
      <Link className="button plain" to={place("/why", { ...details, ...asked, ask: undefined, search: undefined })}>
        Why?<span className="unseen">{` ${nameOf(found)}`}</span>
      </Link>
    </li>
  );
}
