import { useFoundPurposes, useHasPurposes } from "../api/searches.js";
import { ManyPicker } from "../parts/ManyPicker.js";
import { Select } from "../parts/Select.js";
import { LEVELS } from "../words/purposes.js";
import type { Filling } from "./draft.js";

const CHOICES = [["", "As much as I get"], ...Object.entries(LEVELS)] as [keyof typeof LEVELS | "", string][];

export function PurposeFields({ draft, change, refusalsOf }: Filling) {
  if (!useHasPurposes()) return null;
  return (
    <div className="side-by-side">
      <ManyPicker
        label="Only for"
        placeholder="Any purpose that I may"
        values={draft.purposes}
        onChange={(purposes) => {
          change({ purposes });
        }}
        useFound={useFoundPurposes}
        refusals={refusalsOf("purposes")}
      />
      <Select
        label="Detail of personal data"
        value={draft.level ?? ""}
        options={CHOICES}
        onChange={(level) => {
          change({ level: level || undefined });
        }}
        refusals={refusalsOf("level")}
      />
    </div>
  );
}
