import { Send } from "lucide-react";
import { Link } from "react-router";
import { useAnswer } from "../api/asking.js";
import { Answered } from "../parts/Answered.js";
import { Empty } from "../parts/Empty.js";
import { Screen } from "../parts/Screen.js";
import { useViewer } from "../session/viewer.js";
import { NobodyPlayed } from "../shell/NobodyPlayed.js";
import { DelegateForm } from "./DelegateForm.js";
import { OPTIONS, type Option } from "./operations.js";
import "./delegate.css";

/** Most people come to lend a whole role of their own, so those go first. */
const rankOf = ({ topRoles, source }: Option) =>
  (topRoles.length > 0 ? 0 : 2) + (source.__typename === "Assignment" ? 0 : 1);

export function DelegateScreen() {
  const { user } = useViewer();
  const query = useAnswer(OPTIONS, {}, { enabled: user !== null });
  return (
    <Screen title="Delegate" lead="Lend some of your access for a time. You can take it back whenever you like.">
      {user ? (
        <Answered query={query}>
          {({ delegationOptions }) => {
            const [first, ...others] = delegationOptions.toSorted((a, b) => rankOf(a) - rankOf(b));
            return first ? (
              <DelegateForm options={[first, ...others]} />
            ) : (
              <div className="card">
                <Empty
                  icon={Send}
                  title="You have nothing that may be lent"
                  action={
                    <Link className="button plain" to="/">
                      See what you hold
                    </Link>
                  }
                >
                  No rule lets you pass on what you hold. If you need cover, ask an administrator.
                </Empty>
              </div>
            );
          }}
        </Answered>
      ) : (
        <NobodyPlayed />
      )}
    </Screen>
  );
}
