import { useState } from "react";
import type { Refusal } from "../api/fragments.js";
import { BLANK, fieldAt, type Draft, type Field, type Filling } from "./draft.js";

export function useDraft(first: Partial<Draft> = {}) {
  const [draft, setDraft] = useState<Draft>({ ...BLANK, ...first });
  const change = (changes: Partial<Draft>) => {
    setDraft((last) => ({ ...last, ...changes }));
  };
  return { draft, change };
}

/** For a form with only some of the fields: what is wrong with any other is about "none". */
export function placing(refusals: readonly Refusal[], shown: readonly Field[]): Filling["refusalsOf"] {
  return (field) =>
    refusals.filter((refusal) => (shown.includes(fieldAt(refusal)) ? fieldAt(refusal) : "none") === field);
}
