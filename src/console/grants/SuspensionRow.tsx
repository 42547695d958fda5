import { useWrite } from "../api/asking.js";
import { ask } from "../api/client.js";
import { REFUSAL, type Block } from "../api/fragments.js";
import { graphql } from "../api/graphql.js";
import { Avatar } from "../parts/Avatar.js";
import { Button } from "../parts/Button.js";
import { Failure } from "../parts/Failure.js";
import { Refusals } from "../parts/Refusals.js";
import { announce, focusHeading } from "../shell/announcements.js";
import { itemsOf, whereOf } from "../words/grants.js";
import { holderName, nameOf } from "../words/names.js";
import { moment } from "../words/time.js";

const LIFT = graphql(
  `
    mutation Lift($id: ID!) {
      liftBlock(input: { id: $id }) {
        ok
        refusals {
          ...Refused
        }
      }
    }
  `,
  [REFUSAL],
);

export function SuspensionRow({ block }: { block: Block }) {
  const { id, holder, until, createdBy, reason } = block;
  const lift = useWrite(async () => {
    const { liftBlock } = await ask(LIFT, { id });
    if (liftBlock.ok) {
      announce(`The suspension of ${holderName(holder)} is lifted.`);
      focusHeading();
    }
    return liftBlock;
  });
  const notes = [
    `By ${createdBy ? nameOf(createdBy) : "the operator"}`,
    `until ${until ? moment(until) : "it is lifted"}`,
    reason,
  ];
  return (
    <li className="row">
      <Avatar of={holder} />
      <div className="two-lines">
        <strong>{`${holderName(holder)} cannot use ${itemsOf(block)}${whereOf(block)}`}</strong>
        <small>{notes.filter(Boolean).join(" · ")}</small>
      </div>
      {block.actions.includes("liftBlock") && (
        <Button
          isPending={lift.isPending}
          onPress={() => {
            lift.mutate();
          }}
        >
          Lift
        </Button>
      )}
      <Refusals refusals={lift.data?.refusals} />
      {lift.error && <Failure error={lift.error} />}
    </li>
  );
}
