import { KeyRound } from "lucide-react";
import { usePages } from "../api/asking.js";
import { Card } from "../parts/Card.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { AddressSearch } from "../shell/AddressSearch.js";
import { useDetails } from "../shell/places.js";
import { pageOf, WHAT_CAN, WHAT_COULD } from "./operations.js";
import { PermissionRow } from "./PermissionRow.js";
import type { Question } from "./question.js";

export function WhatCan({ user, at, isPast, setting }: Question & { user: string }) {
  const [{ search }] = useDetails();
  const asked = { user, search, ...setting };
  const now = usePages(WHAT_CAN, { ...asked, at }, ({ whatCan }) => pageOf(whatCan), { enabled: !isPast });
  const then = usePages(WHAT_COULD, { ...asked, at: at ?? "" }, ({ asOf }) => pageOf(asOf.whatCan), {
    enabled: isPast,
    isStill: true,
  });
  const nothing = (
    <Empty icon={KeyRound} title="Nothing">
      Access that is limited to a place counts only if you name something there.
    </Empty>
  );
  return (
    <Card
      title={isPast ? "What was allowed" : "What is allowed"}
      aside={<AddressSearch label="Search these permissions" />}
    >
      <PagedList pages={isPast ? then : now} empty={nothing}>
        {(id) => <PermissionRow key={id} id={id} />}
      </PagedList>
    </Card>
  );
}
