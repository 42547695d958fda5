import { useEffect, useRef, useState } from "react";
import { useWrite } from "../api/asking.js";
import type { Grant } from "../api/fragments.js";
import { LossRow } from "../grants/LossRow.js";
import { Answered } from "../parts/Answered.js";
import { Button } from "../parts/Button.js";
import { Failure } from "../parts/Failure.js";
import { Notice } from "../parts/Notice.js";
import { Refusals } from "../parts/Refusals.js";
import { TextField } from "../parts/TextField.js";
import { announce, focusHeading } from "../shell/announcements.js";
import { heldOf, routeOf, whatOf } from "../words/grants.js";
import { holderName, names, number } from "../words/names.js";
import { SchemeOptions } from "./SchemeOptions.js";
import { VERBS, type Preview, type Scheme, type Verb } from "./verbs.js";

interface Props {
  readonly grant: Grant;
  readonly verb: Verb;
  readonly preview: Preview;
  readonly scheme: Scheme;
  readonly onScheme: (scheme: Scheme) => void;
  readonly onClose: () => void;
}

const MOST_OTHER_WAYS = 3;

export function PreviewPanel({ grant, verb, preview, scheme, onScheme, onClose }: Props) {
  const { name, meaning, done } = VERBS[verb];
  const who = holderName(grant.holder);
  const [reason, setReason] = useState("");
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);

  function close() {
    onClose();
    focusHeading();
  }
  const write = useWrite(async (send: NonNullable<Preview["data"]>["send"]) => {
    const { outcome } = await send({ dryRun: false, reason: reason.trim() || undefined });
    if (outcome.ok) {
      announce(`${done}: ${names(scheme.only) || whatOf(grant)} for ${who}.`);
      close();
    }
    return outcome;
  });
  const ready = preview.data?.ok && !preview.isPlaceholderData ? preview.data : undefined;

  return (
    <section aria-label="Preview">
      <div className="padded stack tight">
        <h2 ref={heading} tabIndex={-1}>{`${name}: ${who}`}</h2>
        <p className="muted">{meaning}</p>
      </div>
      <div className="padded stack tight" aria-live="polite">
        <Answered query={{ ...preview, data: preview.data ?? undefined }}>
          {({ ok, refusals, losses = { nodes: [], totalCount: 0 }, stillHeldVia = [] }) =>
            ok ? (
              <>
                <h3>
                  {losses.totalCount === 0
                    ? "Nobody would lose anything now"
                    : `Who would lose what (${number(losses.totalCount)})`}
                </h3>
                <ul className="rows flush">
                  {losses.nodes.map((loss) => (
                    <LossRow key={loss.grant.id} loss={loss} />
                  ))}
                </ul>
                {losses.totalCount > losses.nodes.length && (
                  <p className="muted">{`And ${number(losses.totalCount - losses.nodes.length)} more.`}</p>
                )}
                {stillHeldVia.length > 0 && (
                  <Notice>
                    <p>{`${who} would still have some of it in another way:`}</p>
                    {stillHeldVia.slice(0, MOST_OTHER_WAYS).map((other) => (
                      <p key={other.id}>{`${heldOf(other)}. ${routeOf(other)}.`}</p>
                    ))}
                    {stillHeldVia.length > MOST_OTHER_WAYS && <p>And there are more.</p>}
                  </Notice>
                )}
              </>
            ) : (
              <Refusals refusals={refusals} />
            )
          }
        </Answered>
      </div>
      <div className="padded stack">
        <TextField label="Reason (optional)" value={reason} onChange={setReason} />
        {verb !== "relinquish" && <SchemeOptions {...{ grant, verb, scheme }} onChange={onScheme} />}
        <Refusals refusals={write.data?.refusals} />
        {write.error && <Failure error={write.error} />}
        <div className="actions">
          <Button
            look="danger"
            isDisabled={!ready}
            isPending={write.isPending}
            onPress={() => {
              if (ready) write.mutate(ready.send);
            }}
          >
            {`${verb === "splice" ? "Revoke" : name} now`}
          </Button>
          <Button onPress={close}>Cancel</Button>
        </div>
      </div>
    </section>
  );
}
