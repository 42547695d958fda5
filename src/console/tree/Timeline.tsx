import { useState } from "react";
import type { Grant } from "../api/fragments.js";
import { Card } from "../parts/Card.js";
import { periodsOf, spanOf } from "../words/grants.js";
import { holderName } from "../words/names.js";
import { day, DAY, moment } from "../words/time.js";

/** The loans set the scale: beside an assignment of ten years they would be specks. */
function scaleOf(grants: readonly Grant[], now: number) {
  const loans = grants.filter(({ __typename }) => __typename === "Delegation");
  const ends = (loans.length > 0 ? loans : grants).flatMap(({ periods }) =>
    periods.flatMap(({ from, until }) => [from, until ?? from]),
  );
  const instants = [now, ...ends.map((end) => Date.parse(end))];
  const [first, last] = [Math.min(...instants), Math.max(...instants)];
  const length = last - first < 3_600_000 ? 7 * DAY : last - first;
  return { start: first - length * 0.08, length: length * 1.16 };
}

export function Timeline({ grants, selected }: { grants: readonly Grant[]; selected: string }) {
  const [now] = useState(Date.now);
  const { start, length } = scaleOf(grants, now);
  const shareOf = (instant: number) => Math.min(100, Math.max(0, ((instant - start) / length) * 100));
  const show = length < 4 * DAY ? moment : day;
  return (
    <Card title="Timeline" aside={<small>The upright line is now</small>}>
      <ul className="timeline padded">
        {grants.map((grant) => (
          <li key={grant.id} aria-current={grant.id === selected}>
            <span>{holderName(grant.holder)}</span>
            <div
              className="track"
              role="img"
              aria-label={periodsOf(grant).join("; ")}
              title={periodsOf(grant).join("\n")}
            >
              {grant.periods.map(({ from, until }) => {
                const end = Math.min(
                  ...[until, grant.endedAt].map((instant) => (instant ? Date.parse(instant) : Infinity)),
                );
                const left = shareOf(Date.parse(from));
                return (
                  <i
                    key={from}
                    data-state={grant.state}
                    style={{ left: `${left}%`, width: `${Math.max(0, shareOf(end) - left)}%` }}
                  />
                );
              })}
              <b style={{ left: `${shareOf(now)}%` }} />
            </div>
            <small>{grant.endedAt ? `ended ${day(grant.endedAt)}` : spanOf(grant)}</small>
          </li>
        ))}
        <li aria-hidden>
          <span />
          <div className="axis">
            {[0, 0.5, 1].map((share) => (
              <small key={share}>{show(start + share * length)}</small>
            ))}
          </div>
        </li>
      </ul>
    </Card>
  );
}
