import { CircleCheck } from "lucide-react";
import { usePages } from "../api/asking.js";
import type { Grant } from "../api/fragments.js";
import { LossRow } from "../grants/LossRow.js";
import { Avatar } from "../parts/Avatar.js";
import { Card } from "../parts/Card.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { heldOf, spanOf } from "../words/grants.js";
import { holderName, nameOf, number } from "../words/names.js";
import { ENDINGS, type Leaving, type Review } from "./operations.js";

const gainOf = (grant: Grant) => `Takes over ${heldOf(grant)}, ${spanOf(grant)}`;
const keptOf = (grant: Grant) =>
  `Keeps ${heldOf(grant)}${grant.__typename === "Delegation" ? ` from ${nameOf(grant.delegator)}` : ""}, ${spanOf(grant)}`;

interface ListProps {
  readonly title: string;
  readonly grants: readonly Grant[];
  readonly count: number;
  readonly noteOf: (grant: Grant) => string;
}

function Grants({ title, grants, count, noteOf }: ListProps) {
  if (count === 0) return null;
  return (
    <Card title={title} count={count}>
      <ul className="rows">
        {grants.map((grant) => (
          <li key={grant.id} className="row">
            <Avatar of={grant.holder} />
            <div className="two-lines">
              <strong>{holderName(grant.holder)}</strong>
              <small>{noteOf(grant)}</small>
            </div>
          </li>
        ))}
      </ul>
      {count > grants.length && <p className="more muted">{`And ${number(count - grants.length)} more.`}</p>}
    </Card>
  );
}

export function LeaversReview({ input, review: { created, changed, counts } }: { input: Leaving; review: Review }) {
  const losses = usePages(ENDINGS, { input }, ({ offboard }) => offboard.losses);
  // That the leaver loses everything is no news, so the others come first.
  const isLeaver = ({ users }: (typeof losses.nodes)[number]) => users.nodes.every(({ id }) => id === input.user);
  const nodes = [...losses.nodes.filter((loss) => !isLeaver(loss)), ...losses.nodes.filter(isLeaver)];
  const nothing = (
    <Empty icon={CircleCheck} title="Nobody loses any access">
      They hold nothing that is in use. Offboarding will still disable their account.
    </Empty>
  );
  return (
    <>
      <Grants title="What is handed over" grants={created} count={counts.created} noteOf={gainOf} />
      <Grants title="Loans that carry on" grants={changed} count={counts.changed} noteOf={keptOf} />
      <Card title="Whose access ends" count={losses.total}>
        <PagedList pages={{ ...losses, nodes }} empty={nothing}>
          {(loss) => <LossRow key={loss.grant.id} loss={loss} />}
        </PagedList>
      </Card>
    </>
  );
}
