import { Hand, Send } from "lucide-react";
import { Link } from "react-router";
import { Suspensions } from "../grants/Suspensions.js";
import { Screen } from "../parts/Screen.js";
import { AskedList } from "../requests/AskedList.js";
import { useViewer } from "../session/viewer.js";
import { NobodyPlayed } from "../shell/NobodyPlayed.js";
import { Switches } from "../switching/Switches.js";
import { EndingSoon } from "./EndingSoon.js";
import { HeldList } from "./HeldList.js";
import { LentList } from "./LentList.js";

export function AccessScreen() {
  const { user } = useViewer();
  return (
    <Screen
      title="My access"
      lead="What you hold, where it comes from, and what you have lent."
      actions={
        user && (
          <>
            <Link className="button plain" to="/ask">
              <Hand /> Ask for access
            </Link>
            <Link className="button main" to="/delegate">
              <Send /> Lend access
            </Link>
          </>
        )
      }
    >
      <Suspensions />
      {user ? (
        <>
          <EndingSoon />
          <Switches />
          <HeldList />
          <AskedList />
          <LentList />
        </>
      ) : (
        <NobodyPlayed />
      )}
    </Screen>
  );
}
