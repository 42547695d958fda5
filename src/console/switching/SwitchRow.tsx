import { useState } from "react";
import { useWrite } from "../api/asking.js";
import type { GrantTerms } from "../api/fragments.js";
import { GrantRow } from "../grants/GrantRow.js";
import { Button } from "../parts/Button.js";
import { Failure } from "../parts/Failure.js";
import { Refusals } from "../parts/Refusals.js";
import { announce, focusHeading } from "../shell/announcements.js";
import { giverOf, heldOf, switchedOf, whatOf } from "../words/grants.js";
import { lengthOf, moment } from "../words/time.js";
import { switchOff, type Activation } from "./activations.js";
import { SwitchOnDialog } from "./SwitchOnDialog.js";

function noteOf({ maxActivation }: GrantTerms, on: Activation | undefined): string {
  if (on) return [`On until ${moment(on.until)}`, on.reason].filter(Boolean).join(" · ");
  return maxActivation
    ? `For emergencies: up to ${lengthOf(maxActivation)} at a time, with a reason`
    : "It does nothing until you switch it on";
}

export function SwitchRow({ grant, activations }: { grant: GrantTerms; activations: readonly Activation[] }) {
  const [isAsking, setAsking] = useState(false);
  const [on] = activations;
  const off = useWrite(async () => {
    const refusals = await switchOff(grant, activations);
    if (refusals.length === 0) {
      announce(`${heldOf(grant)} is switched off.`);
      focusHeading();
    }
    return refusals;
  });
  const faults = (
    <>
      <Refusals refusals={off.data} />
      {off.error && <Failure error={off.error} />}
    </>
  );
  return (
    <GrantRow
      grant={grant}
      face={giverOf(grant)}
      note={noteOf(grant, on)}
      badge={switchedOf(grant, on !== undefined)}
      below={faults}
    >
      {(on ?? grant.inForce) && (
        <Button
          isPending={off.isPending}
          onPress={() => {
            if (on) off.mutate();
            else setAsking(true);
          }}
        >
          {on ? "Switch off" : grant.maxActivation ? "Break glass" : "Switch on"}
          <span className="unseen">{` ${whatOf(grant)}`}</span>
        </Button>
      )}
      {isAsking && (
        <SwitchOnDialog
          grant={grant}
          onClose={() => {
            setAsking(false);
          }}
        />
      )}
    </GrantRow>
  );
}
