import { usePages, useWrite } from "../api/asking.js";
import { ask } from "../api/client.js";
import type { Delegation } from "../api/fragments.js";
import { GrantRow } from "../grants/GrantRow.js";
import { Button } from "../parts/Button.js";
import { Card } from "../parts/Card.js";
import { Failure } from "../parts/Failure.js";
import { PagedList } from "../parts/PagedList.js";
import { Refusals } from "../parts/Refusals.js";
import { announce, focusHeading } from "../shell/announcements.js";
import { heldOf, spanOf, whatOf } from "../words/grants.js";
import { nameOf } from "../words/names.js";
import { day } from "../words/time.js";
import { ASKED, WITHDRAW } from "./operations.js";

function AskedRow({ request }: { request: Delegation }) {
  const { id, delegator, requestExpiresAt: lapse } = request;
  const withdraw = useWrite(async () => {
    const { outcome } = await ask(WITHDRAW, { id });
    if (outcome.ok) {
      announce(`Your request for ${heldOf(request)} is withdrawn.`);
      focusHeading();
    }
    return outcome;
  });
  const faults = (
    <>
      <Refusals refusals={withdraw.data?.refusals} />
      {withdraw.error && <Failure error={withdraw.error} />}
    </>
  );
  const note = `Asked of ${nameOf(delegator)}, ${spanOf(request)}${lapse ? `. Without an answer it lapses on ${day(lapse)}` : ""}`;
  return (
    <GrantRow grant={request} face={delegator} note={note} below={faults}>
      <Button
        isPending={withdraw.isPending}
        onPress={() => {
          withdraw.mutate();
        }}
      >
        Withdraw<span className="unseen">{` ${whatOf(request)}`}</span>
      </Button>
    </GrantRow>
  );
}

/** Without any it takes no room. */
export function AskedList() {
  const pages = usePages(ASKED, {}, ({ requests }) => requests);
  if (pages.nodes.length === 0) return null;
  return (
    <Card title="What I have asked for" count={pages.total}>
      <PagedList pages={pages} empty={null}>
        {(grant) => grant.__typename === "Delegation" && <AskedRow key={grant.id} request={grant} />}
      </PagedList>
    </Card>
  );
}
