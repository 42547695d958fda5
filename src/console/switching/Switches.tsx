import { Card } from "../parts/Card.js";
import { PagedList } from "../parts/PagedList.js";
import { useSwitches } from "./activations.js";
import { SwitchRow } from "./SwitchRow.js";

/** Apart from all else that is held, so that nobody has to search in an emergency. Without any it takes no room. */
export function Switches() {
  const { pages, activationsOf } = useSwitches();
  if (pages.nodes.length === 0) return null;
  return (
    <Card title="Only when I need it" count={pages.total}>
      <PagedList pages={pages} empty={null}>
        {(grant) => {
          const activations = activationsOf(grant.id);
          return activations && <SwitchRow key={grant.id} {...{ grant, activations }} />;
        }}
      </PagedList>
    </Card>
  );
}
