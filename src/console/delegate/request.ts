import { useRef } from "react";
import { useNavigate } from "react-router";
import { ask } from "../api/client.js";
import { newId } from "../api/ids.js";
import { useTrial } from "../api/trial.js";
import { announce } from "../shell/announcements.js";
import type { DELEGATE, DelegateInput } from "./operations.js";
import { sentenceOf } from "./sentence.js";

/** Tries a `delegate` or a `request` as a dry run while it is being written, and sends it when asked to. */
export function useRequest(operation: typeof DELEGATE, input: DelegateInput | undefined) {
  const navigate = useNavigate();
  // The same request keeps its id, so sending it again after a broken connection cannot lend twice.
  const ids = useRef(new Map<string, string>());
  return useTrial(operation, input, async (sent) => {
    const id = ids.current.get(sent) ?? newId();
    ids.current.set(sent, id);
    const { outcome } = await ask(operation, { input: { ...(JSON.parse(sent) as DelegateInput), id }, dryRun: false });
    if (outcome.ok) {
      announce(`Done. ${sentenceOf(outcome)}`);
      await navigate("/");
    }
    return outcome;
  });
}
