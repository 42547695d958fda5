import { Terms } from "../grants/Terms.js";
import { itemsOf } from "../words/grants.js";
import { names } from "../words/names.js";
import { AllowanceField } from "./AllowanceField.js";
import { gapInLimits, recipientOf, simpleTermsOf } from "./draft.js";
import { placing, useDraft } from "./filling.js";
import { DELEGATE, type DelegateInput, type Option, type Template } from "./operations.js";
import { ReasonField } from "./ReasonField.js";
import { useRequest } from "./request.js";
import { RequestForm } from "./RequestForm.js";
import { titleOf } from "./TemplateChoice.js";
import { UntilField } from "./UntilField.js";
import { WhoField } from "./WhoField.js";

/** The template is sent by its id, with only what was changed: it may have terms for which the form has no field. */
export function TemplateForm({ template, options }: { template: Template; options: readonly Option[] }) {
  const { draft, change } = useDraft();
  const preset = template.input as DelegateInput;
  const gap = draft.to ? gapInLimits(draft) : "Choose who it is for.";
  const input = { template: template.id, to: recipientOf(draft), ...simpleTermsOf(draft) };
  // A length of one's own takes the place of all of the template's `validity`, and must not take its hours away.
  const recurrence = preset.validity?.recurrence;
  const validity = input.validity && { ...input.validity, recurrence };
  const request = useRequest(DELEGATE, gap ? undefined : { ...input, validity });
  const refusals = request.outcome?.refusals ?? [];
  const filling = { draft, change, refusalsOf: placing(refusals, ["to", "validity", "reason", "allowance"]) };
  const without = template.except.length > 0 ? `, without ${names(template.except)}` : "";
  return (
    <RequestForm verb="Delegate" {...{ request, gap, refusals }} unplaced={filling.refusalsOf("none")}>
      <div className="parts stack tight">
        <h2>{titleOf(template)}</h2>
        <p>{template.description ?? `Lends ${itemsOf(template, 12) || "all that you may lend"}${without}.`}</p>
      </div>
      <WhoField
        {...filling}
        trial={{ template: template.id }}
        kinds={options.flatMap(({ recipients }) => recipients)}
      />
      <UntilField {...filling} usual="As the template says" />
      <ReasonField {...filling} placeholder={preset.reason ?? undefined} />
      <AllowanceField {...filling} label={preset.allowance ? "Set a different allowance" : undefined} />
      {request.outcome?.created.slice(0, 3).map((grant) => (
        <section key={grant.id} className="stack tight" aria-label="All its terms">
          <h2>All its terms</h2>
          <Terms grant={grant} isTrial />
        </section>
      ))}
    </RequestForm>
  );
}
