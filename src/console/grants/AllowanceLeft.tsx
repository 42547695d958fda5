import type { Grant } from "../api/fragments.js";
import { amountOf, tightest } from "../words/allowances.js";
import "./allowance.css";

const MEASURES = [
  { name: "Uses left", all: "uses", left: "usesLeft" },
  { name: "Amount left", all: "amount", left: "amountLeft" },
] as const;

/** Entries for a list of terms. */
export function AllowanceLeft({ grant }: { grant: Grant }) {
  const own = grant.__typename === "Delegation" ? grant.allowance : null;
  return MEASURES.map((measure) => {
    const allowance = tightest(grant.allowances, measure.left);
    if (!allowance) return null;
    const [all, left] = [allowance[measure.all] ?? 0, allowance[measure.left] ?? 0];
    return (
      <div key={measure.name}>
        <dt>{measure.name}</dt>
        <dd className="allowance">
          {`${amountOf(left)} of ${amountOf(all)}`}
          <meter aria-label={measure.name} value={left} max={all} />
          {allowance.id !== own?.id && <small className="muted">Set further up, and shared</small>}
        </dd>
      </div>
    );
  });
}
