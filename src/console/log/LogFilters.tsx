import { X } from "lucide-react";
import { useFoundUsers, useNamedUser } from "../api/searches.js";
import { Button } from "../parts/Button.js";
import { Picker } from "../parts/Picker.js";
import { Select } from "../parts/Select.js";
import { TimeField } from "../parts/TimeField.js";
import { useDetails } from "../shell/places.js";
import { COMMANDS } from "./commands.js";

const OUTCOMES = [
  ["", "Any"],
  ["done", "Done"],
  ["refused", "Refused"],
] as const;

export function LogFilters() {
  const [{ user, grant, command = "", outcome = "", from, until }, change] = useDetails();
  const set = (name: string) => (value: string | undefined) => {
    change({ [name]: value });
  };
  const commands = [...new Set(["", ...Object.keys(COMMANDS), command])].map(
    (each) => [each, COMMANDS[each]?.name ?? (each || "Anything")] as const,
  );
  return (
    <div className="stack tight">
      <div className="log-filters">
        <Picker
          label="Person"
          placeholder="Anyone"
          value={useNamedUser(user)}
          useFound={useFoundUsers}
          onChange={(picked) => {
            change({ user: picked?.id });
          }}
        />
        <Select label="Action" value={command} options={commands} onChange={set("command")} />
        <Select label="Outcome" value={outcome} options={OUTCOMES} onChange={set("outcome")} />
        <TimeField label="Since" instant={from} onChange={set("from")} />
        <TimeField label="Before" instant={until} onChange={set("until")} />
      </div>
      {grant && (
        <div>
          <Button
            onPress={() => {
              change({ grant: undefined });
            }}
          >
            Only about one grant <X aria-label="Remove this filter" />
          </Button>
        </div>
      )}
    </div>
  );
}
