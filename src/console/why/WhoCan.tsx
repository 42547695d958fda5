import { UserX } from "lucide-react";
import { usePages } from "../api/asking.js";
import { Avatar } from "../parts/Avatar.js";
import { Card } from "../parts/Card.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { AddressSearch } from "../shell/AddressSearch.js";
import { useDetails } from "../shell/places.js";
import { FoundRow } from "./FoundRow.js";
import { WHO_CAN, WHO_COULD } from "./operations.js";
import type { Question } from "./question.js";

export function WhoCan({ permission, at, isPast, setting }: Question & { permission: string }) {
  const [{ search }] = useDetails();
  const asked = { permission, search, ...setting };
  const now = usePages(WHO_CAN, { ...asked, at }, ({ whoCan }) => whoCan, { enabled: !isPast });
  const then = usePages(WHO_COULD, { ...asked, at: at ?? "" }, ({ asOf }) => asOf.whoCan, {
    enabled: isPast,
    isStill: true,
  });
  const nobody = (
    <Empty icon={UserX} title="Nobody">
      Access that is limited to a place counts only if you name something there.
    </Empty>
  );
  return (
    <Card title={isPast ? "Who could" : "Who can"} aside={<AddressSearch label="Search these people" />}>
      <PagedList pages={isPast ? then : now} empty={nobody}>
        {(user) => (
          <FoundRow key={user.id} found={user} asked={{ user: user.id }}>
            <Avatar of={user} />
          </FoundRow>
        )}
      </PagedList>
    </Card>
  );
}
