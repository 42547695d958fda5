import {
  permissionSearch,
  useFoundPurposes,
  useFoundUsers,
  useHasPurposes,
  useNamedPermission,
  useNamedUser,
} from "../api/searches.js";
import { MoreOptions } from "../parts/MoreOptions.js";
import { Picker } from "../parts/Picker.js";
import { useTyping } from "../parts/settling.js";
import { TextField } from "../parts/TextField.js";
import { TimeField } from "../parts/TimeField.js";
import { useViewer } from "../session/viewer.js";
import { useDetails } from "../shell/places.js";
import { ZONE_NAME } from "../words/time.js";
import { factsIn } from "./question.js";

export function QuestionForm({ asksWho, asksWhat }: { asksWho: boolean; asksWhat: boolean }) {
  const { may } = useViewer();
  const [details, change] = useDetails();
  const user = useNamedUser(details.user);
  const permission = useNamedPermission(details.permission);
  const hasPurposes = useHasPurposes();
  const resource = useTyping(details.resource ?? "", (text) => {
    change({ resource: text });
  });
  const attrs = useTyping(details.attrs ?? "", (text) => {
    change({ attrs: text });
  });
  const context = useTyping(details.context ?? "", (text) => {
    change({ context: text });
  });
  return (
    <div className="card padded stack">
      <div className="side-by-side">
        {asksWho && (
          <Picker
            label="Person"
            value={user}
            useFound={useFoundUsers}
            onChange={(picked) => {
              change({ user: picked?.id });
            }}
          />
        )}
        {asksWhat && (
          <Picker
            label="Permission"
            value={permission}
            useFound={permissionSearch()}
            onChange={(picked) => {
              change({ permission: picked?.id });
            }}
          />
        )}
        <TextField label="On what (optional)" placeholder="eu/berlin/invoice-17" {...resource} />
        <TimeField
          label={may("audit") ? "When (optional)" : "At a later time (optional)"}
          hint={`Empty means now. ${ZONE_NAME}.`}
          instant={details.at}
          onChange={(at) => {
            change({ at });
          }}
        />
      </div>
      <MoreOptions mustOpen={Boolean(details.attrs ?? details.context ?? details.purpose)}>
        <div className="side-by-side">
          <TextField
            isCode
            label="Facts about the thing"
            placeholder='{"amount": 500}'
            hint="Conditions read these as resource.attrs."
            fault={factsIn(details.attrs).fault}
            {...attrs}
          />
          <TextField
            isCode
            label="Facts about the occasion"
            placeholder='{"network": "office"}'
            hint="Conditions read these as context."
            fault={factsIn(details.context).fault}
            {...context}
          />
          {(hasPurposes || details.purpose !== undefined) && (
            <Picker
              label="For what purpose"
              placeholder="None"
              value={details.purpose ? { id: details.purpose, name: null } : undefined}
              useFound={useFoundPurposes}
              onChange={(picked) => {
                change({ purpose: picked?.id });
              }}
            />
          )}
        </div>
      </MoreOptions>
    </div>
  );
}
