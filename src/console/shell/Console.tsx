import { HashRouter } from "react-router";
import { useSession } from "../session/session.js";
import { SignInScreen } from "../sign-in/SignInScreen.js";
import { SignedIn } from "./SignedIn.js";
import "./shell.css";

/** The view is in the fragment, so the server has one page to serve, and no id reaches a proxy's log. */
export function Console() {
  const { credentials, notice, number } = useSession();
  return (
    <HashRouter useTransitions={false}>
      {credentials ? <SignedIn key={number} credentials={credentials} /> : <SignInScreen notice={notice} />}
    </HashRouter>
  );
}
