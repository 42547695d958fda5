import { Link } from "react-router";

interface Props {
  readonly label: string;
  readonly tabs: readonly { name: string; to: string; isCurrent: boolean }[];
}

/** Links, since each view has an address. */
export function Tabs({ label, tabs }: Props) {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(({ name, to, isCurrent }) => (
        <Link key={name} to={to} aria-current={isCurrent ? "page" : undefined}>
          {name}
        </Link>
      ))}
    </nav>
  );
}
