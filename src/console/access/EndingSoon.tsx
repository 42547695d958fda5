import { useState } from "react";
import { Link } from "react-router";
import { useAnswer } from "../api/asking.js";
import { Notice } from "../parts/Notice.js";
import { treeOf } from "../shell/places.js";
import { whatOf } from "../words/grants.js";
import { holderName, number } from "../words/names.js";
import { DAY, fromNow, moment } from "../words/time.js";
import { ENDING } from "./operations.js";

export function EndingSoon() {
  const [before] = useState(() => new Date(Date.now() + 7 * DAY).toISOString());
  const me = useAnswer(ENDING, { before }).data?.me;
  if (!me) return null;
  const endings = [
    ...me.grants.nodes.map((grant) => ({ grant, what: `Your own “${whatOf(grant)}”` })),
    ...me.delegations.nodes.map((grant) => ({
      grant,
      what: `Your loan of “${whatOf(grant)}” to ${holderName(grant.holder)}`,
    })),
  ].sort((a, b) => Date.parse(a.grant.until ?? "") - Date.parse(b.grant.until ?? ""));
  const rest = me.grants.totalCount + me.delegations.totalCount - endings.length;
  if (endings.length === 0) return null;
  return (
    <Notice tone="wait">
      <h2>Ending within a week</h2>
      <ul>
        {endings.map(({ grant: { id, until }, what }) => (
          <li key={id}>
            <Link to={treeOf(id)}>{what}</Link> {until && `ends ${fromNow(until)}, on ${moment(until)}.`}
          </li>
        ))}
        {rest > 0 && <li>{`${number(rest)} more follow in the lists below.`}</li>}
      </ul>
    </Notice>
  );
}
