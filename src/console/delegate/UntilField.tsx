import { Choices } from "../parts/Choices.js";
import { TimeField } from "../parts/TimeField.js";
import { ZONE_NAME } from "../words/time.js";
import type { Editing } from "./draft.js";

export function UntilField({ draft, option, change, refusalsOf }: Editing) {
  const hasDates = draft.length === "dates";
  const refusals = refusalsOf("validity");
  return (
    <div className="stack tight">
      <Choices
        label="Until when"
        value={draft.length}
        onChange={(length) => {
          change({ length });
        }}
        refusals={hasDates ? [] : refusals}
        options={[
          { value: "P1D", name: "1 day" },
          { value: "P7D", name: "1 week" },
          { value: "P14D", name: "2 weeks" },
          { value: "longest", name: (option.latestUntil ?? option.maxDuration) ? "As long as allowed" : "No end" },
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
