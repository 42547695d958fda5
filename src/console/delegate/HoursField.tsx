import { TextField } from "../parts/TextField.js";
import { Tick } from "../parts/Tick.js";
import { WEEKDAYS, ZONE_NAME } from "../words/time.js";
import type { Editing } from "./draft.js";

const OFFICE_HOURS = { days: ["MO", "TU", "WE", "TH", "FR"], from: "09:00", to: "17:00" };

export function HoursField({ draft: { hours }, change, refusalsOf }: Editing) {
  return (
    <div className="stack tight">
      <Tick
        label="Only at certain hours"
        isTicked={hours !== undefined}
        onChange={(is) => {
          change({ hours: is ? OFFICE_HOURS : undefined });
        }}
        refusals={refusalsOf("recurrence")}
      />
      {hours && (
        <fieldset className="parts stack" aria-label="Days and hours">
          <div className="actions days">
            {Object.entries(WEEKDAYS).map(([code, name]) => (
              <Tick
                key={code}
                label={name}
                isTicked={hours.days.includes(code)}
                onChange={(is) => {
                  change({
                    hours: { ...hours, days: is ? [...hours.days, code] : hours.days.filter((day) => day !== code) },
                  });
                }}
              />
            ))}
          </div>
          <div className="side-by-side">
            <TextField
              type="time"
              label="Opens at"
              hint={`In ${ZONE_NAME}.`}
              value={hours.from}
              onChange={(from) => {
                change({ hours: { ...hours, from } });
              }}
            />
            <TextField
              type="time"
              label="Closes at"
              value={hours.to}
              onChange={(to) => {
                change({ hours: { ...hours, to } });
              }}
            />
          </div>
        </fieldset>
      )}
    </div>
  );
}
