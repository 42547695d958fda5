import type { Refusal } from "../api/fragments.js";
import { Conditions } from "../grants/Conditions.js";
import { Button } from "../parts/Button.js";
import { Failure } from "../parts/Failure.js";
import { Notice } from "../parts/Notice.js";
import { Refusals } from "../parts/Refusals.js";
import { someNames } from "../words/names.js";
import { leadOf } from "../words/refusals.js";
import { localised } from "../words/time.js";
import type { useRequest } from "./request.js";
import { sentenceOf } from "./sentence.js";

interface Props {
  readonly verb: string;
  readonly request: ReturnType<typeof useRequest>;
  readonly gap: string | undefined;
  readonly refusals: readonly Refusal[];
  /** Those that are about no one field. */
  readonly unplaced: readonly Refusal[];
}

export function Summary({ verb, request, gap, refusals, unplaced }: Props) {
  const { outcome, error, isBehind, isSending, send } = request;
  const placed = refusals.find((refusal) => !unplaced.includes(refusal));
  const carried = outcome?.created.length === 1 ? (outcome.created[0]?.carries ?? []) : [];
  return (
    <section className="card padded stack summary" aria-label="What will happen">
      <h2>What will happen</h2>
      <div className="stack" aria-live="polite" aria-busy={isBehind}>
        {!outcome && !error && <p className="muted">{gap ?? "Checking…"}</p>}
        {outcome?.ok && <p className="sentence">{sentenceOf(outcome)}</p>}
        {carried.length > 0 && <p className="muted">{`It allows: ${someNames(carried, 6)}.`}</p>}
        {outcome?.ok && <Conditions grants={outcome.created} />}
        {placed && <p>{`Nothing yet. ${leadOf(placed) ?? ""} See the note in the form.`}</p>}
      </div>
      {outcome?.warnings.map((warning) => (
        <Notice key={warning} tone="wait">
          {localised(warning)}
        </Notice>
      ))}
      <Refusals refusals={unplaced} />
      {error && <Failure error={error} />}
      <Button look="main" isDisabled={gap !== undefined || outcome?.ok === false} isPending={isSending} onPress={send}>
        {verb}
      </Button>
    </section>
  );
}
