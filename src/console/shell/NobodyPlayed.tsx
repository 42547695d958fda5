import { UsersRound } from "lucide-react";
import { Button } from "../parts/Button.js";
import { Empty } from "../parts/Empty.js";
import { switchPerson } from "../session/session.js";
import { useViewer } from "../session/viewer.js";

/** In place of a screen that is about the viewer's own access. */
export function NobodyPlayed() {
  return (
    <div className="card">
      {useViewer().isOperator ? (
        <Empty
          icon={UsersRound}
          title="The operator holds nothing to lend"
          action={
            <Button look="main" onPress={switchPerson}>
              Choose a person
            </Button>
          }
        >
          Choose a person to see and lend their access. The other pages show everyone's.
        </Empty>
      ) : (
        <Empty icon={UsersRound} title="Locum does not know you yet">
          You have signed in, but have no account here. Ask an administrator to add you.
        </Empty>
      )}
    </div>
  );
}
