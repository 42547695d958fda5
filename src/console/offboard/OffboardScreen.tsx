import { Lock } from "lucide-react";
import { Empty } from "../parts/Empty.js";
import { Screen } from "../parts/Screen.js";
import { useViewer } from "../session/viewer.js";
import { OffboardForm } from "./OffboardForm.js";

export function OffboardScreen() {
  return (
    <Screen
      title="Offboard"
      lead="When someone leaves, end all that they hold and have lent, or hand it to a successor."
    >
      {useViewer().may("admin") ? (
        <OffboardForm />
      ) : (
        <div className="card">
          <Empty icon={Lock} title="Only an administrator can offboard someone">
            Tell one who is leaving, and who should take over.
          </Empty>
        </div>
      )}
    </Screen>
  );
}
