import { useAnswer } from "../api/asking.js";
import { useFoundUsers, useNamedPermission } from "../api/searches.js";
import { gapInLimits, idsOf, simpleTermsOf, type Part } from "../delegate/draft.js";
import { placing, useDraft } from "../delegate/filling.js";
import { PART_KINDS, partOf } from "../delegate/part-picks.js";
import { ReasonField } from "../delegate/ReasonField.js";
import { useRequest } from "../delegate/request.js";
import { RequestForm } from "../delegate/RequestForm.js";
import { UntilField } from "../delegate/UntilField.js";
import { ManyPicker } from "../parts/ManyPicker.js";
import { MoreOptions } from "../parts/MoreOptions.js";
import { Picker, type Pick } from "../parts/Picker.js";
import { TextField } from "../parts/TextField.js";
import { useViewer } from "../session/viewer.js";
import { useDetails } from "../shell/places.js";
import { ITEMS, REQUEST } from "./operations.js";

function useFoundItems(search: string, enabled: boolean) {
  const { data, error, isFetching } = useAnswer(ITEMS, { search }, { enabled, keepsLast: true });
  const items = data && PART_KINDS.flatMap((kind) => data[kind].nodes.map((item) => partOf(kind, item)));
  return { items, error, isSearching: isFetching };
}

export function AskForm() {
  const { user } = useViewer();
  const { draft, change } = useDraft({ length: "P7D" });
  // “Why?” leads here with the permission that was denied.
  const wanted = useNamedPermission(useDetails()[0].permission);
  const { to: asked, parts = wanted ? [partOf("permissions", wanted)] : [] } = draft;
  const gap = !asked ? "Choose whom to ask." : parts.length === 0 ? "Choose what you need." : gapInLimits(draft);
  const input = { onBehalfOf: asked?.id, ...idsOf(parts), ...simpleTermsOf(draft) };
  const request = useRequest(REQUEST, gap ? undefined : input);
  const refusals = request.outcome?.refusals ?? [];
  const refusalsOf = placing(refusals, ["onBehalfOf", "what", "validity", "reason", "scope"]);
  const filling = { draft, change, refusalsOf };

  function useColleagues(search: string, enabled: boolean) {
    const found = useFoundUsers(search, enabled);
    return { ...found, items: found.items?.filter(({ id }) => id !== user?.id) };
  }

  return (
    <RequestForm verb="Ask" {...{ request, gap, refusals }} unplaced={refusalsOf("none")}>
      <Picker
        label="Whom to ask"
        placeholder="Type a name"
        value={asked && { id: asked.id, name: asked.name }}
        onChange={(picked) => {
          change({ to: picked && { ...picked, kind: "user" } });
        }}
        useFound={useColleagues}
        refusals={refusalsOf("onBehalfOf")}
      />
      <ManyPicker<Part & Pick>
        label="What you need"
        placeholder="Type a role or a permission"
        values={parts}
        onChange={(chosen) => {
          change({ parts: chosen });
        }}
        useFound={useFoundItems}
        refusals={refusalsOf("what")}
      />
      <UntilField {...filling} label="For how long" usual="As long as allowed" />
      <ReasonField {...filling} placeholder="What it is for" />
      <MoreOptions mustOpen={refusalsOf("scope").length > 0}>
        <TextField
          label="Only in"
          placeholder="Wherever they have it"
          hint="A path, such as eu/berlin."
          value={draft.scope}
          onChange={(scope) => {
            change({ scope });
          }}
          refusals={refusalsOf("scope")}
        />
      </MoreOptions>
    </RequestForm>
  );
}
