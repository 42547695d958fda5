import { Network } from "lucide-react";
import { useAnswer } from "../api/asking.js";
import { Answered } from "../parts/Answered.js";
import { Empty } from "../parts/Empty.js";
import { number } from "../words/names.js";
import { GroupDrawing } from "./GroupDrawing.js";
import { GROUP_GRAPH } from "./operations.js";

export function AllGroups() {
  return (
    <Answered query={useAnswer(GROUP_GRAPH, {})}>
      {({ groups: { nodes, totalCount } }) =>
        totalCount > 0 && totalCount === nodes.length ? (
          <GroupDrawing groups={nodes} />
        ) : (
          <div className="card">
            <Empty icon={Network} title={`There are ${totalCount ? number(totalCount) : "no"} groups`}>
              {totalCount
                ? "Choose one from the list to draw the groups around it."
                : "An administrator adds them in the policy."}
            </Empty>
          </div>
        )
      }
    </Answered>
  );
}
