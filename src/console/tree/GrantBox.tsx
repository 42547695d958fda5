import { Minus, Plus } from "lucide-react";
import { Avatar } from "../parts/Avatar.js";
import { standingOf, whatOf } from "../words/grants.js";
import { counted, holderName, number } from "../words/names.js";
import type { Branch } from "./unfolding.js";

interface Props {
  readonly branch: Branch;
  readonly isSelected: boolean;
  readonly loss: { whole: boolean; permissionCount: number } | undefined;
  readonly onSelect: (grant: string) => void;
  readonly onFold: (grant: string, isOpen: boolean) => void;
}

export function GrantBox({ branch: { grant, below, children }, isSelected, loss, onSelect, onFold }: Props) {
  const [who, what] = [holderName(grant.holder), whatOf(grant)];
  const standing = grant.state === "ACTIVE" ? what : `${standingOf(grant).text}: ${what}`;
  const part = loss?.permissionCount ? counted(loss.permissionCount, "permission") : "a role";
  const note = loss ? `Loses ${loss.whole ? what : part}` : standing;
  const isOpen = children.length > 0;
  return (
    <>
      <button
        type="button"
        className={`box nopan${loss ? " lost" : ""}`}
        title={`${who}\n${note}`}
        aria-current={isSelected}
        onClick={() => {
          onSelect(grant.id);
        }}
      >
        <Avatar of={grant.holder} />
        <span className="two-lines">
          <strong>{who}</strong> <small>{note}</small>
        </span>
      </button>
      {below > 0 && (
        <button
          type="button"
          className="fold nopan"
          aria-expanded={isOpen}
          aria-label={`${number(below)} below ${who}`}
          onClick={() => {
            onFold(grant.id, !isOpen);
          }}
        >
          {isOpen ? (
            <Minus />
          ) : (
            <>
              <Plus />
              {number(below)}
            </>
          )}
        </button>
      )}
    </>
  );
}
