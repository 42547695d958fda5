import { permissionSearch } from "../api/searches.js";
import { ManyPicker } from "../parts/ManyPicker.js";
import { Select } from "../parts/Select.js";
import { TextField } from "../parts/TextField.js";
import { MODES } from "../words/grants.js";
import { modeOf, type Editing, type Field } from "./draft.js";
import { HoursField } from "./HoursField.js";
import { PurposeFields } from "./PurposeFields.js";
import { TicketField } from "./TicketField.js";

export function FinerTerms(editing: Editing) {
  const { draft, option, change, refusalsOf } = editing;
  const mode = modeOf(draft, option);
  const text = (key: "scope" | "when" | "where" | "onwardWhere" | "furtherSteps", field?: Field) => ({
    value: draft[key],
    onChange: (value: string) => {
      change({ [key]: value });
    },
    refusals: field && refusalsOf(field),
  });
  const kind = (
    <Select
      label="Kind"
      value={mode}
      options={option.modes.map((each) => [each, `${MODES[each].name}: ${MODES[each].meaning.toLowerCase()}`] as const)}
      onChange={(chosen) => {
        change({ mode: chosen, ...(chosen === "RELAY" && draft.furtherSteps === "0" && { furtherSteps: "1" }) });
      }}
      refusals={refusalsOf("mode")}
    />
  );
  return (
    <>
      {kind}
      {mode !== "HANDOVER" && (
        <>
          <TextField
            label="Only in"
            placeholder={option.source.scope ?? "Everywhere"}
            hint="A path, such as eu/berlin."
            {...text("scope", "scope")}
          />
          <ManyPicker
            label="Hold back"
            hint="Permissions that stay with you."
            values={draft.except}
            onChange={(except) => {
              change({ except });
            }}
            useFound={permissionSearch(option.source.id)}
            refusals={refusalsOf("except")}
          />
          <PurposeFields {...editing} />
          <TextField
            isCode
            label="Only if"
            hint="A CEL expression, tested at each use: resource.attrs.amount <= 5000"
            {...text("when", "when")}
          />
          <TextField
            isCode
            label="The holder must meet"
            hint="It ends when this is no longer true: to.attrs.grade >= 5"
            {...text("where", "where")}
          />
          {draft.furtherSteps !== "0" && (
            <TextField
              type="number"
              label="Times it may be passed on"
              hint={option.maxFurtherSteps === null ? undefined : `At most ${option.maxFurtherSteps}.`}
              {...text("furtherSteps")}
            />
          )}
          {(draft.furtherSteps !== "0" || draft.onwardWhere !== "") && (
            <TextField
              isCode
              label="Anyone further down must meet"
              hint="An expression about to, as above."
              {...text("onwardWhere", "onwardTo")}
            />
          )}
          <HoursField {...editing} />
          <TicketField {...editing} />
        </>
      )}
    </>
  );
}
