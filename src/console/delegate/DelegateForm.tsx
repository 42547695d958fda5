import { useState } from "react";
import { MoreOptions } from "../parts/MoreOptions.js";
import { TextField } from "../parts/TextField.js";
import { useDetails } from "../shell/places.js";
import { BLANK, fieldAt, gapIn, inputOf, isTuckedAway, modeOf, type Draft, type Editing } from "./draft.js";
import { FinerTerms } from "./FinerTerms.js";
import type { Option } from "./operations.js";
import { PassingOnField } from "./PassingOnField.js";
import { useRequest } from "./request.js";
import { Summary } from "./Summary.js";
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
  const [draft, setDraft] = useState<Draft>(BLANK);
  const gap = chosen ? gapIn(draft, option) : "What was chosen is no longer yours to lend. Choose something else.";
  const request = useRequest(gap ? undefined : inputOf(draft, option));
  const all = request.outcome?.refusals ?? [];
  // Every rule that applies says why it refuses, and only the one behind the chosen offer is of interest.
  const ofOption = all.filter((refusal) => (refusal.rule ?? option.rule) === option.rule);
  const refusals = ofOption.length > 0 ? ofOption : all;
  const isHandover = modeOf(draft, option) === "HANDOVER";
  // A handover shows fewer fields, so what is wrong with it is all said in the summary.
  const shownAt = (refusal: (typeof refusals)[number]) => (isHandover ? "none" : fieldAt(refusal));

  const editing: Editing = {
    draft,
    option,
    change: (changes) => {
      setDraft((last) => ({ ...last, ...changes }));
    },
    refusalsOf: (field) => refusals.filter((refusal) => shownAt(refusal) === field),
  };
  function choose(next: Option) {
    changeDetails({ source: next.source.id, rule: next.rule });
    editing.change({ parts: undefined, except: [], furtherSteps: "0" });
  }

  return (
    <form
      className="delegate"
      onSubmit={(event) => {
        event.preventDefault();
      }}
    >
      <div className="card padded stack roomy">
        <WhoField {...editing} />
        <WhatField {...editing} options={options} isChosen={chosen !== undefined} onChoose={choose} />
        {!isHandover && <UntilField {...editing} />}
        <TextField
          label={option.requireReason ? "Reason" : "Reason (optional)"}
          placeholder="On holiday"
          value={draft.reason}
          onChange={(reason) => {
            editing.change({ reason });
          }}
          refusals={editing.refusalsOf("reason")}
        />
        {!isHandover && <PassingOnField {...editing} />}
        <MoreOptions mustOpen={refusals.map(shownAt).some(isTuckedAway)}>
          <FinerTerms {...editing} />
        </MoreOptions>
      </div>
      <Summary request={request} gap={gap} refusals={refusals} unplaced={editing.refusalsOf("none")} />
    </form>
  );
}
