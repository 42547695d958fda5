import { useState } from "react";
import { useWrite } from "../api/asking.js";
import { ask } from "../api/client.js";
import { LossRow } from "../grants/LossRow.js";
import { Badge } from "../parts/Badge.js";
import { Button } from "../parts/Button.js";
import { Dialog } from "../parts/Dialog.js";
import { Failure } from "../parts/Failure.js";
import { Notice } from "../parts/Notice.js";
import { Refusals } from "../parts/Refusals.js";
import { announce, focusHeading } from "../shell/announcements.js";
import { number } from "../words/names.js";
import type { Entries } from "./document.js";
import { APPLY_POLICY, TRY_POLICY, type Trial } from "./operations.js";

interface Props {
  readonly document: Entries;
  readonly trial: Trial;
  readonly onClose: () => void;
  readonly onApplied: () => Promise<void>;
}

const EFFECTS = {
  ADDED: { text: "Added", tone: "good" },
  CHANGED: { text: "Changed", tone: "wait" },
  REMOVED: { text: "Removed", tone: "bad" },
} as const;

const effectOf = ({ ok, counts, entries, losses }: Trial) =>
  JSON.stringify([
    ok,
    counts,
    entries,
    losses.totalCount,
    losses.nodes.map(({ grant, whole, permissionCount }) => [grant.id, whole, permissionCount]),
  ]);

const restOf = ({ nodes, totalCount }: { nodes: readonly unknown[]; totalCount: number }) =>
  totalCount > nodes.length && <p className="muted">{`And ${number(totalCount - nodes.length)} more.`}</p>;

export function ReviewDialog({ document, trial: first, onClose, onApplied }: Props) {
  const [trial, setTrial] = useState(first);
  const { entries, losses, warnings } = trial;
  // It is tried afresh, so that other people's writes hold it up only if they alter what it does.
  const apply = useWrite(async () => {
    const fresh = (await ask(TRY_POLICY, { document })).applyPolicy;
    if (effectOf(fresh) !== effectOf(trial)) {
      setTrial(fresh);
      return undefined;
    }
    const { applyPolicy } = await ask(APPLY_POLICY, {
      document,
      ifRevision: fresh.revision,
      maxEnded: fresh.counts.ended,
    });
    if (applyPolicy.ok) {
      await onApplied();
      announce("The policy is applied.");
      setTimeout(focusHeading);
    }
    return applyPolicy;
  });
  const actions = (
    <>
      <Button onPress={onClose}>Keep editing</Button>
      <Button
        look={losses.totalCount > 0 ? "danger" : "main"}
        isDisabled={!trial.ok}
        isPending={apply.isPending}
        onPress={() => {
          apply.mutate();
        }}
      >
        Apply
      </Button>
    </>
  );
  return (
    <Dialog title="Review changes" onClose={onClose} actions={actions}>
      {trial !== first && (
        <Notice tone="bad">Nothing was applied: someone else has changed what this would do. Look again.</Notice>
      )}
      <Refusals refusals={trial.ok ? apply.data?.refusals : trial.refusals} />
      {apply.error && <Failure error={apply.error} />}
      <section aria-label="What changes" tabIndex={0}>
        <h3>{entries.totalCount > 0 ? `What changes (${number(entries.totalCount)})` : "Nothing changes"}</h3>
        <ul className="rows flush">
          {entries.nodes.map(({ section, id, effect, fields }) => (
            <li key={`${section} ${id}`} className="row">
              <div className="two-lines">
                <strong>{id}</strong>
                <small>{`In ${section}${effect === "CHANGED" && fields.length > 0 ? `: ${fields.join(", ")}` : ""}`}</small>
              </div>
              <Badge {...EFFECTS[effect]} />
            </li>
          ))}
        </ul>
        {restOf(entries)}
      </section>
      <section aria-label="Whose access ends">
        <h3>
          {losses.totalCount > 0 ? `Whose access ends (${number(losses.totalCount)})` : "Nobody loses any access"}
        </h3>
        <ul className="rows flush">
          {losses.nodes.map((loss) => (
            <LossRow key={loss.grant.id} loss={loss} />
          ))}
        </ul>
        {restOf(losses)}
      </section>
      {warnings.slice(0, 5).map((warning) => (
        <Notice key={warning} tone="wait">
          {warning}
        </Notice>
      ))}
    </Dialog>
  );
}
