import { useState } from "react";
import { useAnswer } from "../api/asking.js";
import { ask } from "../api/client.js";
import type { Delegation } from "../api/fragments.js";
import type { ResultOf } from "../api/graphql.js";
import { useFoundUsers } from "../api/searches.js";
import { useTrial } from "../api/trial.js";
import { idsOf, type Part } from "../delegate/draft.js";
import { PARTS } from "../delegate/operations.js";
import { PART_KINDS, partOf } from "../delegate/part-picks.js";
import { sentenceOf } from "../delegate/sentence.js";
import { Conditions } from "../grants/Conditions.js";
import { Button } from "../parts/Button.js";
import { Dialog } from "../parts/Dialog.js";
import { Failure } from "../parts/Failure.js";
import { ManyPicker } from "../parts/ManyPicker.js";
import { Notice } from "../parts/Notice.js";
import type { Pick } from "../parts/Picker.js";
import { Refusals } from "../parts/Refusals.js";
import { TextField } from "../parts/TextField.js";
import { announce, focusHeading } from "../shell/announcements.js";
import { heldOf } from "../words/grants.js";
import { holderName, type Named } from "../words/names.js";
import { localised } from "../words/time.js";
import { AMEND, type AmendInput } from "./operations.js";

/** An addition may come from another source than the loan's, so all that the viewer may lend is offered. */
function useLendable(search: string, enabled: boolean) {
  const { data, error, isFetching } = useAnswer(PARTS, { search }, { enabled, keepsLast: true });
  const found = PART_KINDS.flatMap(
    (kind) => data?.delegationOptions.flatMap((option) => option[kind].map((item) => partOf(kind, item))) ?? [],
  );
  const items = data && [...new Map(found.map((part) => [part.key, part])).values()];
  return { items, error, isSearching: isFetching };
}

/** Loans further down may be rewritten so that they gain nothing, which is no news to the lender. */
const gainsOf = ({ changed, created }: ResultOf<typeof AMEND>["outcome"], { delegator }: Delegation) =>
  [...changed, ...created].filter((each) => each.__typename === "Delegation" && each.delegator.id === delegator.id);

export function AmendDialog({ grant, onClose }: { grant: Delegation; onClose: () => void }) {
  const [parts, setParts] = useState<(Part & Pick)[]>([]);
  const [people, setPeople] = useState<Named[]>([]);
  const [reason, setReason] = useState("");
  const input: AmendInput = {
    id: grant.id,
    add: parts.length > 0 ? idsOf(parts) : undefined,
    to: people.length > 0 ? people.map(({ id }) => ({ user: id })) : undefined,
    reason: reason.trim() || undefined,
  };
  const adds = parts.length + people.length > 0;
  const { outcome, error, isBehind, isSending, send } = useTrial(AMEND, adds ? input : undefined, async (sent) => {
    const { outcome } = await ask(AMEND, { input: JSON.parse(sent) as AmendInput, dryRun: false });
    if (outcome.ok) {
      announce(`Done. ${sentenceOf({ created: gainsOf(outcome, grant) })}`);
      onClose();
      setTimeout(focusHeading);
    }
    return outcome;
  });
  const gains = outcome?.ok ? gainsOf(outcome, grant) : [];
  const refusalsOf = (field?: string) =>
    outcome?.refusals.filter(({ path }) => ["add", "to", "reason"].find((each) => each === path?.[0]) === field);

  const actions = (
    <>
      <Button onPress={onClose}>Cancel</Button>
      <Button look="main" isDisabled={gains.length === 0 || isBehind} isPending={isSending} onPress={send}>
        Add now
      </Button>
    </>
  );
  return (
    <Dialog title="Add to this loan" onClose={onClose} actions={actions}>
      <p>{`You have lent ${heldOf(grant)} to ${holderName(grant.holder)}. What you add comes on the same terms.`}</p>
      <ManyPicker<Part & Pick>
        label="More to lend"
        placeholder="Type a role or a permission"
        values={parts}
        onChange={setParts}
        useFound={useLendable}
        refusals={refusalsOf("add")}
      />
      <ManyPicker<Named>
        label="More people"
        placeholder="Type a name"
        values={people}
        onChange={setPeople}
        useFound={useFoundUsers}
        refusals={refusalsOf("to")}
      />
      <TextField
        label={refusalsOf("reason")?.length ? "Reason" : "Reason (optional)"}
        value={reason}
        onChange={setReason}
        refusals={refusalsOf("reason")}
      />
      <section className="stack tight" aria-label="What will happen" aria-live="polite" aria-busy={isBehind}>
        {!outcome && !error && <p className="muted">{adds ? "Checking…" : "Choose what to add, or whom."}</p>}
        {outcome?.ok && (
          <Notice>
            <p>{gains.length > 0 ? sentenceOf({ created: gains }) : "The loan has all of that already."}</p>
            <Conditions grants={gains} />
          </Notice>
        )}
        {outcome?.warnings.map((warning) => (
          <Notice key={warning} tone="wait">
            {localised(warning)}
          </Notice>
        ))}
      </section>
      <Refusals refusals={refusalsOf()} />
      {error && <Failure error={error} />}
    </Dialog>
  );
}
