import { SearchX } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { useAnswer, usePages } from "../api/asking.js";
import { Answered } from "../parts/Answered.js";
import { Avatar } from "../parts/Avatar.js";
import { Card } from "../parts/Card.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { SearchField } from "../parts/SearchField.js";
import { place } from "../shell/places.js";
import { nameOf, names } from "../words/names.js";
import { Facts } from "./Facts.js";
import { GroupDrawing } from "./GroupDrawing.js";
import { GROUP, MEMBERS } from "./operations.js";

const [MOST_ABOVE, MOST_BELOW] = [6, 12];

export function OneGroup({ id }: { id: string }) {
  const [search, setSearch] = useState("");
  const members = usePages(MEMBERS, { id, search }, ({ group }) => group?.members, { keepsLast: true });
  const nobody = (
    <Empty icon={SearchX} title="Nobody">
      {search ? "Try another name." : "An administrator adds members in the policy."}
    </Empty>
  );
  return (
    <Answered query={useAnswer(GROUP, { id })}>
      {({ group }) => {
        if (!group)
          return (
            <Empty icon={SearchX} title="No such group">
              Choose one from the list.
            </Empty>
          );
        const { supergroups, subgroups, grants } = group;
        const roles = grants.nodes.flatMap((grant) => (grant.__typename === "Assignment" ? grant.role : []));
        return (
          <>
            <GroupDrawing
              focus={id}
              isCut={supergroups.length > MOST_ABOVE || subgroups.length > MOST_BELOW}
              groups={[
                ...supergroups.slice(0, MOST_ABOVE).map((outer) => ({ ...outer, subgroups: [group] })),
                { ...group, subgroups: subgroups.slice(0, MOST_BELOW) },
              ]}
            />
            <Facts
              title={nameOf(group)}
              facts={{ Purpose: group.description, Id: id, Roles: names(roles, { most: 8, total: grants.totalCount }) }}
            />
            <Card
              title="Members"
              count={members.total}
              aside={<SearchField label="Search its members" value={search} onChange={setSearch} />}
            >
              <PagedList pages={members} empty={nobody}>
                {(user) => (
                  <li key={user.id} className="row">
                    <Avatar of={user} />
                    <div className="two-lines">
                      <Link to={place("/why", { ask: "what", user: user.id })}>{nameOf(user)}</Link>
                    </div>
                  </li>
                )}
              </PagedList>
            </Card>
          </>
        );
      }}
    </Answered>
  );
}
