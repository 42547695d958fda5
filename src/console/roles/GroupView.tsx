import { Lock } from "lucide-react";
import { Empty } from "../parts/Empty.js";
import { useViewer } from "../session/viewer.js";
import { AllGroups } from "./AllGroups.js";
import { OneGroup } from "./OneGroup.js";

export function GroupView({ id }: { id: string | undefined }) {
  if (useViewer().may("read")) return id ? <OneGroup key={id} id={id} /> : <AllGroups />;
  return (
    <div className="card">
      <Empty icon={Lock} title="You can see the names of groups, but not who is in them">
        Ask an administrator for the permission locum:read if you need that.
      </Empty>
    </div>
  );
}
