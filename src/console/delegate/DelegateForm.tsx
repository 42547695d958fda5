import { useState } from "react";
import { MoreOptions } from "../parts/MoreOptions.js";
import { useDetails } from "../shell/places.js";
import { AllowanceField } from "./AllowanceField.js";
import { fieldAt, gapIn, inputOf, isTuckedAway, itemsOf, modeOf, partsOf, type Editing } from "./draft.js";
import { useDraft } from "./filling.js";
import { FinerTerms } from "./FinerTerms.js";
import { DELEGATE, type Option } from "./operations.js";
import { PassingOnField } from "./PassingOnField.js";
import { ReasonField } from "./ReasonField.js";
import { useRequest } from "./request.js";
import { RequestForm } from "./RequestForm.js";
import { UntilField } from "./UntilField.js";
import { WhatField } from "./WhatField.js";
import { WhoField } from "./WhoField.js";

export function DelegateForm({ options }: { options: readonly [Option, ...Option[]] }) {
  const [details, changeDetails] = useDetails();
  // The options follow the log, and what is about to be lent must not change by itself when they do.
  const [first] = useState(options[0]);
  const { source, rule } = details.source ? details : { source: first.source.id, rule: first.rule };
  const chosen = options.find((each) => each.source.id === source && each.rule === (rule ?? each.rule));
  const option = chosen ?? first;
  const { draft, change } = useDraft();
  const gap = chosen ? gapIn(draft, option) : "What was chosen is no longer yours to lend. Choose something else.";
  const request = useRequest(DELEGATE, gap ? undefined : inputOf(draft, option));
  const all = request.outcome?.refusals ?? [];
  // Every rule that applies says why it refuses, and only the one behind the chosen offer is of interest.
  const ofOption = all.filter((refusal) => (refusal.rule ?? option.rule) === option.rule);
  const refusals = ofOption.length > 0 ? ofOption : all;
  const mode = modeOf(draft, option);
  const isHandover = mode === "HANDOVER";
  const trial = { ...itemsOf(draft, option), mode, furtherSteps: mode === "RELAY" ? 1 : 0 };
  // A handover shows fewer fields, so what is wrong with it is all said in the summary.
  const shownAt = (refusal: (typeof refusals)[number]) => (isHandover ? "none" : fieldAt(refusal));

  const editing: Editing = {
    draft,
    option,
    change,
    refusalsOf: (field) => refusals.filter((refusal) => shownAt(refusal) === field),
  };
  function choose(next: Option) {
    changeDetails({ source: next.source.id, rule: next.rule });
    change({ parts: undefined, except: [], furtherSteps: "0" });
  }

  return (
    <RequestForm verb="Delegate" {...{ request, gap, refusals }} unplaced={editing.refusalsOf("none")}>
      <WhoField {...editing} trial={partsOf(draft, option).length > 0 ? trial : undefined} kinds={option.recipients} />
      <WhatField {...editing} options={options} isChosen={chosen !== undefined} onChoose={choose} />
      {!isHandover && (
        <UntilField {...editing} usual={(option.latestUntil ?? option.maxDuration) ? "As long as allowed" : "No end"} />
      )}
      <ReasonField {...editing} isRequired={option.requireReason} />
      {!isHandover && (
        <div className="stack">
          <PassingOnField {...editing} />
          <AllowanceField {...editing} />
        </div>
      )}
      <MoreOptions mustOpen={refusals.map(shownAt).some(isTuckedAway)}>
        <FinerTerms {...editing} />
      </MoreOptions>
    </RequestForm>
  );
}
