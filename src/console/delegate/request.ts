import { useRef } from "react";
import { useNavigate } from "react-router";
import { useAnswer, useWrite } from "../api/asking.js";
import { ask } from "../api/client.js";
import { newId } from "../api/ids.js";
import { useSettled } from "../parts/settling.js";
import { announce } from "../shell/announcements.js";
import type { DELEGATE, DelegateInput } from "./operations.js";
import { sentenceOf } from "./sentence.js";

/** Tries a `delegate` or a `request` as a dry run while it is being written, and sends it when asked to. */
export function useRequest(operation: typeof DELEGATE, input: DelegateInput | undefined) {
  const navigate = useNavigate();
  const text = input ? JSON.stringify(input) : "";
  const settled = useSettled(text);
  const trial = useAnswer(
    operation,
    { input: JSON.parse(settled || "{}") as DelegateInput, dryRun: true },
    { enabled: settled !== "", keepsLast: true },
  );
  // The same request keeps its id, so sending it again after a broken connection cannot lend twice.
  const ids = useRef(new Map<string, string>());
  const write = useWrite(async (sent: string) => {
    const id = ids.current.get(sent) ?? newId();
    ids.current.set(sent, id);
    const { outcome } = await ask(operation, { input: { ...(JSON.parse(sent) as DelegateInput), id }, dryRun: false });
    if (outcome.ok) {
      announce(`Done. ${sentenceOf(outcome)}`);
      await navigate("/");
    }
    return outcome;
  });
  const sent = write.variables === text ? write : undefined;
  const isRefusedSince = sent?.data?.ok === false && sent.submittedAt > trial.dataUpdatedAt;
  return {
    outcome: !input ? undefined : isRefusedSince ? sent.data : trial.data?.outcome,
    error: input ? (sent?.error ?? trial.error) : null,
    /** The outcome is that of an earlier state of the form. */
    isBehind: input !== undefined && (settled !== text || trial.isPlaceholderData),
    isSending: write.isPending,
    send: () => {
      if (input && !write.isPending) write.mutate(text);
    },
  };
}
