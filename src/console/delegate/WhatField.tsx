import { Choices } from "../parts/Choices.js";
import { Select } from "../parts/Select.js";
import { Tick } from "../parts/Tick.js";
import { approversOf, whatOf, whereOf } from "../words/grants.js";
import { nameOf, names } from "../words/names.js";
import { lengthOf } from "../words/time.js";
import { wholeOf, type Editing } from "./draft.js";
import type { Option } from "./operations.js";
import { PartsField } from "./PartsField.js";

interface Props extends Editing {
  readonly options: readonly Option[];
  /** False if `option` only stands in for one that has gone. */
  readonly isChosen: boolean;
  readonly onChoose: (option: Option) => void;
}

const MOST_CARDS = 6;

const keyOf = ({ source, rule }: Option) => JSON.stringify([source.id, rule]);

function choiceOf(option: Option) {
  const { source, maxDuration, approver, needsAcceptance } = option;
  const what = names(wholeOf(option) ?? []) || `A part of ${whatOf(source)}`;
  const own = what === whatOf(source) ? "Your own role" : `Yours as ${whatOf(source)}`;
  const notes = [
    source.__typename === "Delegation" ? `Lent to you by ${nameOf(source.delegator)}` : own,
    maxDuration && `up to ${lengthOf(maxDuration)}`,
    approver && `${approversOf(option)} must approve`,
    needsAcceptance && "they must accept",
  ];
  return { value: keyOf(option), name: what + whereOf(source), note: notes.filter(Boolean).join(" · ") };
}

export function WhatField({ options, isChosen, onChoose, ...editing }: Props) {
  const { draft, option, change, refusalsOf } = editing;
  const choices = options.map(choiceOf);
  const mustPick = wholeOf(option) === undefined;
  const isPicking = mustPick || draft.parts !== undefined;
  const field = {
    label: "What",
    value: isChosen ? keyOf(option) : "",
    refusals: isPicking ? [] : refusalsOf("what"),
    onChange: (key: string) => {
      onChoose(options.find((each) => keyOf(each) === key) ?? option);
    },
  };
  return (
    <div className="stack tight">
      {choices.length > MOST_CARDS ? (
        <Select
          {...field}
          options={[
            ...(isChosen ? [] : [["", "Choose"] as const]),
            ...choices.map(({ value, name, note }) => [value, `${name} (${note})`] as const),
          ]}
        />
      ) : (
        <Choices {...field} look="cards" options={choices} />
      )}
      {isChosen && !mustPick && !option.whole && (
        <Tick
          label="Only a part of it"
          isTicked={isPicking}
          onChange={(is) => {
            change({ parts: is ? [] : undefined });
          }}
        />
      )}
      {isChosen && isPicking && <PartsField {...editing} />}
    </div>
  );
}
