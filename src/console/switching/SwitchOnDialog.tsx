import { useState } from "react";
import { useWrite } from "../api/asking.js";
import type { GrantTerms } from "../api/fragments.js";
import { Terms } from "../grants/Terms.js";
import { Button } from "../parts/Button.js";
import { Dialog } from "../parts/Dialog.js";
import { Failure } from "../parts/Failure.js";
import { Notice } from "../parts/Notice.js";
import { Refusals } from "../parts/Refusals.js";
import { TextField } from "../parts/TextField.js";
import { announce, focusHeading } from "../shell/announcements.js";
import { heldOf } from "../words/grants.js";
import { lengthOf } from "../words/time.js";
import { switchOn } from "./activations.js";

export function SwitchOnDialog({ grant, onClose }: { grant: GrantTerms; onClose: () => void }) {
  const { maxActivation } = grant;
  const verb = maxActivation ? "Break glass" : "Switch on";
  const [reason, setReason] = useState("");
  const [wasPressed, setPressed] = useState(false);
  const lacksReason = maxActivation !== null && reason.trim() === "";
  const write = useWrite(async () => {
    const outcome = await switchOn(grant, reason.trim() || undefined);
    if (outcome.ok) {
      announce(`${heldOf(grant)} is switched on.`);
      onClose();
      setTimeout(focusHeading);
    }
    return outcome;
  });
  const actions = (
    <>
      <Button onPress={onClose}>Cancel</Button>
      <Button
        look={maxActivation ? "danger" : "main"}
        isPending={write.isPending}
        onPress={() => {
          setPressed(true);
          if (!lacksReason) write.mutate();
        }}
      >
        {`${verb} now`}
      </Button>
    </>
  );
  return (
    <Dialog title={verb} onClose={onClose} actions={actions}>
      {maxActivation && (
        <Notice tone="wait">
          {`You will have ${heldOf(grant)} at once, for up to ${lengthOf(maxActivation)}. Your name and your reason go in the log.`}
        </Notice>
      )}
      <TextField
        label={maxActivation ? "Why do you need it?" : "Reason (optional)"}
        value={reason}
        onChange={setReason}
        fault={wasPressed && lacksReason ? "Give a reason. An auditor will read it." : undefined}
      />
      <Refusals refusals={write.data?.refusals} />
      {write.error && <Failure error={write.error} />}
      <Terms grant={grant} />
    </Dialog>
  );
}
