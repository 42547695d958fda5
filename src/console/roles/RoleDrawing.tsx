import { Network } from "lucide-react";
import { useAnswer } from "../api/asking.js";
import { Drawing } from "../drawing/Drawing.js";
import { Answered } from "../parts/Answered.js";
import { Empty } from "../parts/Empty.js";
import { useViewer } from "../session/viewer.js";
import { useDetails } from "../shell/places.js";
import { counted, number } from "../words/names.js";
import { DomainChoice } from "./DomainChoice.js";
import { boxSizeFor, NamedBox } from "./NamedBox.js";
import { ROLE_GRAPH } from "./operations.js";

const [MOST_WHOLE, MOST_NEARBY] = [30, 13];

/** All the roles if they are few; otherwise those around one. */
export function RoleDrawing({ around }: { around: string | undefined }) {
  const reads = useViewer().may("read");
  const [{ domain = "" }] = useDetails();
  const query = useAnswer(ROLE_GRAPH, { around, reads, first: around ? MOST_NEARBY : MOST_WHOLE }, { keepsLast: true });
  return (
    <div className="card role-drawing">
      {reads && <DomainChoice />}
      <Answered query={query}>
        {({ roleGraph: { nodes, edges, totalCount } }) =>
          nodes.length === 0 ? (
            <Empty icon={Network} title="No such role">
              Choose one from the list, or add one in the policy.
            </Empty>
          ) : !around && totalCount > nodes.length ? (
            <Empty icon={Network} title={`There are ${number(totalCount)} roles`}>
              Choose one from the list to draw the roles around it.
            </Empty>
          ) : (
            <>
              <Drawing
                label="The roles"
                size={boxSizeFor(nodes.map(({ role }) => role))}
                focus={around}
                boxes={nodes.map(({ role, effectiveCount, domains }) => {
                  const isMarked = domains?.includes(domain);
                  const note = isMarked ? "In this domain" : counted(effectiveCount, "permission");
                  return { id: role.id, content: <NamedBox kind="role" of={role} {...{ note, isMarked }} /> };
                })}
                lines={edges.map(({ senior, junior, kind }) => ({
                  from: senior,
                  to: junior,
                  meaning: `${senior} has all that ${junior} has`,
                  look: kind === "IMPLIED" ? "dashed" : undefined,
                }))}
              />
              <p className="drawing-key">
                <span>A role includes those that it points to.</span>
                {edges.some(({ kind }) => kind === "IMPLIED") && (
                  <span>Dashed: it has all their permissions, but the policy does not link them.</span>
                )}
                {totalCount > nodes.length && (
                  <span>{`The nearest ${nodes.length} of ${number(totalCount)} are drawn.`}</span>
                )}
              </p>
            </>
          )
        }
      </Answered>
    </div>
  );
}
