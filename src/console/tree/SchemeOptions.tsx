import type { Grant } from "../api/fragments.js";
import { permissionSearch } from "../api/searches.js";
import { ManyPicker } from "../parts/ManyPicker.js";
import { MoreOptions } from "../parts/MoreOptions.js";
import { Select } from "../parts/Select.js";
import { Tick } from "../parts/Tick.js";
import type { Scheme, Verb } from "./verbs.js";

interface Props {
  readonly grant: Grant;
  readonly verb: Verb;
  readonly scheme: Scheme;
  readonly onChange: (scheme: Scheme) => void;
}

export function SchemeOptions({ grant, verb, scheme, onChange }: Props) {
  const set =
    <Key extends keyof Scheme>(key: Key) =>
    (value: Scheme[Key]) => {
      onChange({ ...scheme, [key]: value });
    };
  return (
    <MoreOptions>
      <ManyPicker
        label="Only these permissions"
        placeholder="All of it"
        values={scheme.only}
        onChange={set("only")}
        useFound={permissionSearch(grant.id)}
      />
      {verb === "suspend" && (
        <Tick
          label="Let their deputies carry on (local)"
          isTicked={scheme.sparesDeputies}
          onChange={set("sparesDeputies")}
        />
      )}
      {grant.__typename === "Delegation" && (
        <>
          <Tick
            label="Also where others have lent them the same (strong)"
            isTicked={scheme.isStrong}
            onChange={set("isStrong")}
          />
          <Select
            label="By what right"
            value={scheme.dependency}
            onChange={set("dependency")}
            options={[
              ["", "Whichever I have"],
              ["DEPENDENT", "As the lender (dependent)"],
              ["INDEPENDENT", "As an overseer (independent)"],
            ]}
          />
        </>
      )}
    </MoreOptions>
  );
}
