import { Drawing } from "../drawing/Drawing.js";
import { nameOf, type Named } from "../words/names.js";
import { boxSizeFor, NamedBox } from "./NamedBox.js";

interface Props {
  readonly groups: readonly (Named & { subgroups: readonly Named[] })[];
  readonly focus?: string;
  readonly isCut?: boolean;
}

export function GroupDrawing({ groups, focus, isCut }: Props) {
  const all = new Map(groups.flatMap((group) => [group, ...group.subgroups]).map((group) => [group.id, group]));
  return (
    <div className="card role-drawing">
      <Drawing
        label="The groups"
        size={boxSizeFor([...all.values()])}
        focus={focus}
        boxes={[...all.values()].map((group) => ({ id: group.id, content: <NamedBox kind="group" of={group} /> }))}
        lines={groups.flatMap((group) =>
          group.subgroups.map((inner) => ({
            from: group.id,
            to: inner.id,
            meaning: `${nameOf(group)} contains ${nameOf(inner)}`,
          })),
        )}
      />
      <p className="drawing-key">
        <span>A group contains those that it points to.</span>
        {isCut && <span>There are more than are drawn. Search the list for them.</span>}
      </p>
    </div>
  );
}
