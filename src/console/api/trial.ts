import type { TadaDocumentNode } from "gql.tada";
import { useSettled } from "../parts/settling.js";
import { useAnswer, useWrite } from "./asking.js";

/** Tries a write as a dry run while its form is being filled in. `make` is given the input's JSON, to send it for real. */
export function useTrial<Input, Outcome extends { ok: boolean }>(
  operation: TadaDocumentNode<{ outcome: Outcome }, { input: Input; dryRun: boolean }>,
  input: NoInfer<Input> | undefined,
  make: (text: string) => Promise<NoInfer<Outcome>>,
) {
  const text = input ? JSON.stringify(input) : "";
  const settled = useSettled(text);
  const trial = useAnswer(
    operation,
    { input: JSON.parse(settled || "{}") as Input, dryRun: true },
    { enabled: settled !== "", keepsLast: true },
  );
  const write = useWrite(make);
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
