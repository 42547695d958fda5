import { useState } from "react";
import type { Grant } from "../api/fragments.js";
import { Drawing } from "../drawing/Drawing.js";
import type { Box, Line } from "../drawing/layout.js";
import { measuresOf } from "../words/allowances.js";
import { MODES, routeOf, spanOf } from "../words/grants.js";
import { capitalised, counted, holderName, number } from "../words/names.js";
import { purposesOf } from "../words/purposes.js";
import { windowsOf } from "../words/time.js";
import { ChildrenDialog } from "./ChildrenDialog.js";
import { GrantBox } from "./GrantBox.js";
import { flattened, type Branch } from "./unfolding.js";
import type { Preview } from "./verbs.js";

interface Props {
  readonly top: Branch;
  readonly stepsAbove: number;
  readonly selected: string;
  readonly preview: NonNullable<Preview["data"]> | undefined;
  readonly onSelect: (grant: string) => void;
  readonly onClimb: () => void;
  readonly onFold: (grant: string, isOpen: boolean) => void;
}

const SIZE = { width: 224, height: 58 };

/** Time, depth and conditions. */
function labelOf(grant: Grant, depth: number): string[] {
  if (grant.__typename === "Assignment") return [];
  const { furtherSteps, mode, scope, when, recurrence, allowance, purposes } = grant;
  const onward = furtherSteps === 0 ? "last" : furtherSteps === null ? "no limit" : `${furtherSteps} more allowed`;
  const limits = [
    mode !== "GRANT" && MODES[mode].name,
    ...(allowance ? measuresOf(allowance).map((measure) => `At most ${measure}`) : []),
    purposes && `For ${purposesOf(purposes)}`,
    scope && `In ${scope}`,
    when && `If ${when}`,
    recurrence && windowsOf(recurrence),
  ];
  return [
    capitalised(spanOf(grant)),
    `Step ${depth} · ${onward}`,
    ...limits.filter((limit): limit is string => Boolean(limit)),
  ];
}

export function TreeDrawing({ top, stepsAbove, selected, preview, onSelect, onClimb, onFold }: Props) {
  const [listed, setListed] = useState<Grant>();
  // Whoever has climbed wants to see the top, until they choose another grant.
  const [climbedFrom, setClimbedFrom] = useState<string>();
  const losses = new Map(preview?.marks?.nodes.map((loss) => [loss.grant.id, loss]));
  const boxes: Box[] = [];
  const lines: Line[] = [];

  function draw(branch: Branch, depth: number) {
    const { grant, below, children } = branch;
    const from = `grant ${grant.id}`;
    boxes.push({
      id: from,
      content: (
        <GrantBox {...{ branch, onSelect, onFold }} isSelected={grant.id === selected} loss={losses.get(grant.id)} />
      ),
    });
    for (const child of children) {
      const look = losses.has(child.grant.id) ? "lost" : child.grant.state === "ACTIVE" ? undefined : "dashed";
      lines.push({
        from,
        to: `grant ${child.grant.id}`,
        meaning: routeOf(child.grant),
        label: labelOf(child.grant, depth + 1),
        look,
      });
      draw(child, depth + 1);
    }
    const rest = below - children.filter((child) => child.grant.state !== "ENDED").length;
    if (children.length === 0 || rest <= 0) return;
    const more = (
      <button
        type="button"
        className="box rest nopan"
        onClick={() => {
          setListed(grant);
        }}
      >{`${number(rest)} more`}</button>
    );
    boxes.push({ id: `rest ${grant.id}`, content: more });
    lines.push({
      from,
      to: `rest ${grant.id}`,
      meaning: `More lent by ${holderName(grant.holder)}`,
      label: [],
      look: "dashed",
    });
  }
  if (stepsAbove > 0) {
    boxes.push({
      id: "above",
      content: (
        <button
          type="button"
          className="box rest nopan"
          onClick={() => {
            setClimbedFrom(selected);
            onClimb();
          }}
        >{`${counted(stepsAbove, "step")} above`}</button>
      ),
    });
    lines.push({
      from: "above",
      to: `grant ${top.grant.id}`,
      meaning: routeOf(top.grant),
      label: labelOf(top.grant, stepsAbove),
    });
  }
  draw(top, stepsAbove);

  const unseen = (preview?.losses?.totalCount ?? 0) - losses.size;
  return (
    <div className="card tree-drawing">
      <Drawing
        label="The delegation tree"
        {...{ boxes, lines }}
        size={SIZE}
        focus={`grant ${climbedFrom === selected ? top.grant.id : selected}`}
      />
      <p className="drawing-key">
        {preview
          ? `A preview: red marks who would lose access.${unseen > 0 ? ` So would ${counted(unseen, "more holder")}, not drawn here.` : ""}`
          : flattened(top).length > 1
            ? "Each arrow is a loan. You see those that concern you; drag to move around."
            : "Nothing has been lent from this."}
      </p>
      {listed && (
        <ChildrenDialog
          grant={listed}
          onClose={() => {
            setListed(undefined);
          }}
        />
      )}
    </div>
  );
}
