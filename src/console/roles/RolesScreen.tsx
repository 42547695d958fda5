import { BrowserLink } from "../drawing/BrowserLink.js";
import { Screen } from "../parts/Screen.js";
import { Tabs } from "../parts/Tabs.js";
import { place, useDetails } from "../shell/places.js";
import { Directory } from "./Directory.js";
import { Findings } from "./Findings.js";
import { GroupView } from "./GroupView.js";
import { RoleDetails } from "./RoleDetails.js";
import { RoleDrawing } from "./RoleDrawing.js";
import "./roles.css";

const VIEWS = [
  [undefined, "Roles"],
  ["groups", "Groups"],
  ["findings", "Findings"],
] as const;

export function RolesScreen() {
  const [{ view: asked, role, group }] = useDetails();
  const view = VIEWS.find(([each]) => each === asked)?.[0];
  return (
    <Screen
      isWide
      title="Roles and groups"
      lead="How your organisation's roles build on each other, and who belongs where."
      actions={role && <BrowserLink to="role" id={role} />}
    >
      <Tabs
        label="Views"
        tabs={VIEWS.map(([each, name]) => ({ name, to: place("/roles", { view: each }), isCurrent: each === view }))}
      />
      {view === "findings" ? (
        <Findings />
      ) : (
        <div className="directory">
          <Directory key={view} of={view ? "group" : "role"} />
          <div className="stack">
            {view ? <GroupView id={group} /> : <RoleDrawing around={role} />}
            {!view && role && <RoleDetails key={role} id={role} />}
          </div>
        </div>
      )}
    </Screen>
  );
}
