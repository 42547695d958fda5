import { Screen } from "../parts/Screen.js";
import { useViewer } from "../session/viewer.js";
import { NobodyPlayed } from "../shell/NobodyPlayed.js";
import { AskForm } from "./AskForm.js";

export function AskScreen() {
  const { user } = useViewer();
  return (
    <Screen title="Ask for access" lead="Ask a colleague to lend you some of theirs. You get nothing until they agree.">
      {user ? <AskForm /> : <NobodyPlayed />}
    </Screen>
  );
}
