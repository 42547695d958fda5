import { Notice } from "../parts/Notice.js";
import { counted } from "../words/names.js";
import type { Fault } from "./faults.js";

interface Props {
  readonly text: string;
  readonly faults: readonly Fault[];
  readonly onGo: (position: number) => void;
}

const MOST_LISTED = 5;

export function FaultList({ text, faults, onGo }: Props) {
  if (faults.length === 0) return null;
  return (
    <Notice tone="bad">
      <strong>{`${counted(faults.length, "thing")} to mend before this can be applied`}</strong>
      <ul className="faults">
        {faults
          .toSorted((a, b) => a.from - b.from)
          .slice(0, MOST_LISTED)
          .map(({ from, message }, index) => (
            <li key={index}>
              <button
                type="button"
                onClick={() => {
                  onGo(from);
                }}
              >{`Line ${text.slice(0, from).split("\n").length}`}</button>{" "}
              {message}
            </li>
          ))}
      </ul>
    </Notice>
  );
}
