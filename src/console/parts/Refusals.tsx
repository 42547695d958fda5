import type { Refusal } from "../api/fragments.js";
import { leadOf } from "../words/refusals.js";
import { localised } from "../words/time.js";
import { Notice } from "./Notice.js";

export function Refusals({ refusals = [] }: { refusals?: readonly Refusal[] }) {
  if (refusals.length === 0) return null;
  // Several rules may each refuse for the same reason.
  const leads = [...new Set(refusals.map(leadOf))];
  return (
    <Notice tone="bad">
      {leads.map((lead = "") => (
        <div key={lead}>
          {lead && <strong>{lead}</strong>}
          {refusals
            .filter((refusal) => (leadOf(refusal) ?? "") === lead)
            .map(({ message }, index) => (
              <p key={index}>{localised(message)}</p>
            ))}
        </div>
      ))}
    </Notice>
  );
}
