import { Link } from "react-router";
import { place, useDetails } from "../shell/places.js";
import { nameOf, type Named } from "../words/names.js";

interface Props {
  readonly kind: "role" | "group";
  readonly of: Named;
  readonly note?: string;
  readonly isMarked?: boolean;
}

/** Wide enough for the longest name, within reason: long ids often differ only at their ends. */
export function boxSizeFor(things: readonly Named[]) {
  const longest = Math.max(0, ...things.map((each) => nameOf(each).length));
  return { width: Math.min(340, Math.max(168, 26 + longest * 7.5)), height: 52 };
}

export function NamedBox({ kind, of, note, isMarked }: Props) {
  const [details] = useDetails();
  return (
    <Link
      className={`box nopan${isMarked ? " marked" : ""}`}
      to={place("/roles", { ...details, [kind]: of.id })}
      title={nameOf(of)}
      aria-current={of.id === details[kind]}
    >
      <span className="two-lines">
        <strong>{nameOf(of)}</strong> {note && <small>{note}</small>}
      </span>
    </Link>
  );
}
