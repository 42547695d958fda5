import { useState } from "react";
import { useWrite } from "../api/asking.js";
import { ask } from "../api/client.js";
import { Button } from "../parts/Button.js";
import { Dialog } from "../parts/Dialog.js";
import { Failure } from "../parts/Failure.js";
import { Refusals } from "../parts/Refusals.js";
import { TextField } from "../parts/TextField.js";
import { announce, focusHeading } from "../shell/announcements.js";
import { OFFBOARD, type Leaving } from "./operations.js";

interface Props {
  readonly input: Leaving;
  readonly who: string;
  readonly sentence: string;
  readonly onClose: () => void;
  readonly onDone: () => void;
}

export function ConfirmDialog({ input, who, sentence, onClose, onDone }: Props) {
  const [reason, setReason] = useState("");
  const write = useWrite(async () => {
    const { offboard } = await ask(OFFBOARD, { input: { ...input, reason: reason.trim() || undefined } });
    if (offboard.ok) {
      announce(`${who} is offboarded.`);
      onDone();
      setTimeout(focusHeading);
    }
    return offboard;
  });
  const actions = (
    <>
      <Button onPress={onClose}>Cancel</Button>
      <Button
        look="danger"
        isPending={write.isPending}
        onPress={() => {
          write.mutate();
        }}
      >
        Offboard now
      </Button>
    </>
  );
  return (
    <Dialog title={`Offboard ${who}?`} onClose={onClose} actions={actions}>
      <p>{`${sentence} This cannot be undone.`}</p>
      <TextField label="Reason (optional)" placeholder="Left the company" value={reason} onChange={setReason} />
      <Refusals refusals={write.data?.refusals} />
      {write.error && <Failure error={write.error} />}
    </Dialog>
  );
}
