import { useAnswer } from "../api/asking.js";
import { sentenceOf } from "../delegate/sentence.js";
import { Conditions } from "../grants/Conditions.js";
import { Answered } from "../parts/Answered.js";
import { Notice } from "../parts/Notice.js";
import { Refusals } from "../parts/Refusals.js";
import { someNames } from "../words/names.js";
import { TRY_APPROVING } from "./operations.js";

/** A request gets its source, its rule and its limits only when it is approved, so that is tried out first. */
export function IfApproved({ id }: { id: string }) {
  return (
    <Answered query={useAnswer(TRY_APPROVING, { id })}>
      {({ outcome: { ok, refusals, created, changed } }) =>
        ok ? (
          <Notice>
            <strong>If you approve</strong>
            <p>{sentenceOf({ created: [...created, ...changed] })}</p>
            {[...created, ...changed].map(({ id: made, carries }) => (
              <p key={made}>{`It allows: ${someNames(carries, 8)}.`}</p>
            ))}
            <Conditions grants={[...created, ...changed]} />
          </Notice>
        ) : (
          <>
            <p>You could not lend this as things stand:</p>
            <Refusals refusals={refusals} />
          </>
        )
      }
    </Answered>
  );
}
