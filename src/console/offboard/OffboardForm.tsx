import { useState } from "react";
import { useAnswer } from "../api/asking.js";
import { useFoundUsers, useNamedUser } from "../api/searches.js";
import "../delegate/delegate.css";
import { Button } from "../parts/Button.js";
import { Failure } from "../parts/Failure.js";
import { Notice } from "../parts/Notice.js";
import { Picker } from "../parts/Picker.js";
import { Refusals } from "../parts/Refusals.js";
import { useDetails } from "../shell/places.js";
import { counted, nameOf, type Named } from "../words/names.js";
import { localised } from "../words/time.js";
import { ConfirmDialog } from "./ConfirmDialog.js";
import { LeaversReview } from "./LeaversReview.js";
import { REVIEW, type Review } from "./operations.js";

function sentenceOf(leaver: Named, successor: Named | undefined, { counts }: Review): string {
  const leaving = `${nameOf(leaver)} will be disabled, and lose every role, group, loan and key.`;
  return successor && counts.created > 0
    ? `${leaving} ${nameOf(successor)} will take over ${counted(counts.created, "role")}, with what was lent from ${counts.created === 1 ? "it" : "them"}.`
    : `${leaving} All that they have lent will end.`;
}

export function OffboardForm() {
  const [details, change] = useDetails();
  const [leaver, successor] = [useNamedUser(details.user), useNamedUser(details.successor)];
  const input = { user: details.user ?? "", successor: details.successor };
  const { data, error, refetch } = useAnswer(REVIEW, { input }, { enabled: leaver !== undefined });
  const review = data?.offboard;
  const sentence = leaver && review?.ok ? sentenceOf(leaver, successor, review) : undefined;
  const [isAsking, setAsking] = useState(false);
  const refusalsOf = (field?: string) =>
    review?.refusals.filter(({ path }) => ["user", "successor"].find((each) => each === path?.[0]) === field);
  const picking = (field: "user" | "successor") => ({
    useFound: useFoundUsers,
    refusals: refusalsOf(field),
    onChange: (picked: Named | undefined) => {
      change({ [field]: picked?.id });
    },
  });

  return (
    <div className="delegate">
      <div className="stack roomy">
        <div className="card padded side-by-side">
          <Picker label="Who is leaving" placeholder="Type a name" value={leaver} {...picking("user")} />
          <Picker
            label="Successor (optional)"
            placeholder="Nobody"
            hint="Gets the roles that were assigned to the leaver in person."
            value={successor}
            {...picking("successor")}
          />
        </div>
        {review?.ok && <LeaversReview {...{ input, review }} />}
      </div>
      <section className="card padded stack summary" aria-label="What will happen">
        <h2>What will happen</h2>
        <div aria-live="polite" aria-busy={leaver !== undefined && !review && !error}>
          {sentence ? (
            <p className="sentence">{sentence}</p>
          ) : (
            <p className="muted">
              {!leaver
                ? "Choose who is leaving. Nothing happens until you confirm."
                : (review ?? error)
                  ? "Nothing yet."
                  : "Checking…"}
            </p>
          )}
        </div>
        {review?.warnings.map((warning) => (
          <Notice key={warning} tone="wait">
            {localised(warning)}
          </Notice>
        ))}
        <Refusals refusals={refusalsOf()} />
        {error && <Failure error={error} retry={refetch} />}
        <Button
          look="danger"
          isDisabled={!sentence}
          onPress={() => {
            setAsking(true);
          }}
        >
          Offboard
        </Button>
      </section>
      {isAsking && leaver && sentence && (
        <ConfirmDialog
          {...{ input, sentence }}
          who={nameOf(leaver)}
          onClose={() => {
            setAsking(false);
          }}
          onDone={() => {
            setAsking(false);
            change({ user: undefined, successor: undefined });
          }}
        />
      )}
    </div>
  );
}
