import { Choices } from "../parts/Choices.js";
import { TimeField } from "../parts/TimeField.js";
import { ZONE_NAME } from "../words/time.js";
import type { Filling } from "./draft.js";

interface Props extends Filling {
  readonly label?: string;
  /** What it comes to if no time is given. */
  readonly usual: string;
}

export function UntilField({ draft, change, refusalsOf, label = "Until when", usual }: Props) {
  const hasDates = draft.length === "dates";
  const refusals = refusalsOf("validity");
  return (
    <div className="stack tight">
      <Choices
        label={label}
        value={draft.length}
        onChange={(length) => {
          change({ length });
        }}
        refusals={hasDates ? [] : refusals}
        options={[
          { value: "P1D", name: "1 day" },
          { value: "P7D", name: "1 week" },
          { value: "P14D", name: "2 weeks" },
          { value: "longest", name: usual },
          { value: "dates", name: "Pick dates" },
        ]}
      />
      {hasDates && (
        <div className="side-by-side">
          <TimeField
            label="From"
            hint="Empty means now."
            instant={draft.from}
            onChange={(from) => {
              change({ from });
            }}
          />
          <TimeField
            label="Until"
            hint={`In ${ZONE_NAME}.`}
            instant={draft.until}
            onChange={(until) => {
              change({ until });
            }}
            refusals={refusals}
          />
        </div>
      )}
    </div>
  );
}
