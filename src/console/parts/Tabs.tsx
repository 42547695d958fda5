import { Link, useNavigate } from "react-router";
import { Select } from "./Select.js";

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

/** For more tabs than a narrow screen has room for in a row. There it shows a list to choose from. */
export function ManyTabs({ label, tabs }: Props) {
  const navigate = useNavigate();
  return (
    <div className="many-tabs">
      <Tabs {...{ label, tabs }} />
      <Select
        label={label}
        value={tabs.find(({ isCurrent }) => isCurrent)?.to ?? ""}
        options={tabs.map(({ name, to }) => [to, name])}
        onChange={(to) => void navigate(to)}
      />
    </div>
  );
}
