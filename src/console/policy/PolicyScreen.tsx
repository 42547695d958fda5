import { useState } from "react";
import { useAnswer } from "../api/asking.js";
import { Answered } from "../parts/Answered.js";
import { Button } from "../parts/Button.js";
import { Screen } from "../parts/Screen.js";
import { SearchField } from "../parts/SearchField.js";
import { ManyTabs } from "../parts/Tabs.js";
import { useViewer } from "../session/viewer.js";
import { place, useDetails } from "../shell/places.js";
import { briefly, isEntries, textOf } from "./document.js";
import { POLICY } from "./operations.js";
import { PolicyPart } from "./PolicyPart.js";
import "./policy.css";

const SECTIONS = {
  ...{ roles: "Roles", permissions: "Permissions", abilities: "Abilities", users: "People", groups: "Groups" },
  ...{
    assignments: "Assignments",
    delegationRules: "Delegation rules",
    constraints: "Constraints",
    adminRules: "Admin rules",
  },
  ...{ resources: "Resources", usageRules: "Usage rules", templates: "Templates" },
  ...{ purposes: "Purposes", disclosures: "Disclosures" },
};
/** A group comes with all its members. */
const sizeOf = (section: string) => (section === "groups" ? 10 : 30);

/** A page of a section. The entry past it only tells that there are more. */
function pageOf(policy: unknown, section: string) {
  const entries = isEntries(policy) && isEntries(policy[section]) ? policy[section] : {};
  // An object puts keys that look like numbers first, whatever the server's order.
  const ids = Object.keys(entries).sort();
  const shown = ids.slice(0, sizeOf(section));
  const text =
    shown.length > 0
      ? textOf({ [section]: Object.fromEntries(shown.map((id) => [id, briefly(entries[id], [section, id])])) })
      : `${section}: {}\n`;
  return { text, count: shown.length, next: ids.length > sizeOf(section) ? shown.at(-1) : undefined };
}

export function PolicyScreen() {
  const { may, tenant, user } = useViewer();
  const [{ section: asked = "", search, after }, change] = useDetails();
  const section = Object.hasOwn(SECTIONS, asked) ? asked : "roles";
  const query = useAnswer(POLICY, { section, search, after, first: sizeOf(section) + 1 });
  const [applied, setApplied] = useState(0);
  const name = JSON.stringify([tenant, user?.id, section, search, after]);
  async function onApplied() {
    await query.refetch();
    setApplied(applied + 1);
  }
  return (
    <Screen
      isWide
      title="Policy"
      lead={
        may("admin")
          ? "Edit an entry, add one, or delete it. You will see what that does before it is applied."
          : "The roles and rules of your organisation. Only an administrator can change them."
      }
      actions={
        <SearchField
          label="Search this section"
          value={search}
          onChange={(text) => {
            change({ search: text, after: undefined });
          }}
        />
      }
    >
      <ManyTabs
        label="Section"
        tabs={Object.entries(SECTIONS).map(([each, title]) => ({
          name: title,
          to: place("/policy", { section: each }),
          isCurrent: each === section,
        }))}
      />
      <Answered query={query}>
        {({ policy }) => {
          const { text, count, next } = pageOf(policy, section);
          return (
            <>
              <PolicyPart key={`${applied} ${name}`} name={name} stored={text} onApplied={onApplied} />
              {(next ?? after ?? search) !== undefined && (
                <div className="more">
                  <span className="muted">
                    {count > 0
                      ? "Entries that are not in the editor stay as they are."
                      : "Nothing matches. Try a part of an id."}
                  </span>
                  {after && (
                    <Button
                      onPress={() => {
                        change({ after: undefined }, { replace: false });
                      }}
                    >
                      First page
                    </Button>
                  )}
                  {next && (
                    <Button
                      onPress={() => {
                        change({ after: next }, { replace: false });
                      }}
                    >
                      Next page
                    </Button>
                  )}
                </div>
              )}
            </>
          );
        }}
      </Answered>
    </Screen>
  );
}
