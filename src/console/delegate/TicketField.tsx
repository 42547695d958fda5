import { useFoundRoles, useFoundUsers } from "../api/searches.js";
import { Picker } from "../parts/Picker.js";
import { Select } from "../parts/Select.js";
import { TextField } from "../parts/TextField.js";
import { Tick } from "../parts/Tick.js";
import type { Draft, Editing } from "./draft.js";

type Ticket = NonNullable<Draft["ticket"]>;

const FIRST: Ticket = { most: "1", per: "ALL", needs: "whileActive" };

export function TicketField({ draft: { ticket }, change, refusalsOf }: Editing) {
  const set =
    <Key extends keyof Ticket>(key: Key) =>
    (value: Ticket[Key]) => {
      change({ ticket: { ...FIRST, ...ticket, [key]: value } });
    };
  return (
    <div className="stack tight">
      <Tick
        label="As a ticket, which has to be switched on before each use"
        isTicked={ticket !== undefined}
        onChange={(is) => {
          change({ ticket: is ? FIRST : undefined });
        }}
        refusals={refusalsOf("ticket")}
      />
      {ticket && (
        <fieldset className="parts side-by-side" aria-label="The ticket">
          <TextField
            type="number"
            label="At most this many times"
            placeholder="No limit"
            value={ticket.most}
            onChange={set("most")}
          />
          <Select
            label="Counted"
            value={ticket.per}
            onChange={set("per")}
            options={[
              ["ALL", "In all"],
              ["WINDOW", "In each window of hours"],
            ]}
          />
          <Picker
            label="Only while this person (optional)"
            value={ticket.user}
            onChange={set("user")}
            useFound={useFoundUsers}
          />
          <Picker label="Has this role" value={ticket.role} onChange={set("role")} useFound={useFoundRoles} />
          <Select
            label="Switched"
            value={ticket.needs}
            onChange={set("needs")}
            options={[
              ["whileActive", "On"],
              ["whileInactive", "Off"],
            ]}
          />
        </fieldset>
      )}
    </div>
  );
}
