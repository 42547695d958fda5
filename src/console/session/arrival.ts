import { signIn, signOut } from "./session.js";
import { settings } from "./settings.js";

/** The key leaves the address bar, and so the history, before anything else runs. */
function takeKey(): void {
  if (!location.hash.startsWith("#key=")) return;
  const secret = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B")).get("key");
  history.replaceState(null, "", `${location.pathname}#/`);
  dispatchEvent(new PopStateEvent("popstate"));
  if (secret) signIn({ secret, isChoosing: settings.isTryOut });
}

/** Signs in whoever has come by a link with a key, or back from the identity provider. */
export async function arrive(): Promise<void> {
  takeKey();
  // This listener is added before the router's, which therefore never sees a key.
  addEventListener("popstate", takeKey);
  if (!settings.oidc || !new URLSearchParams(location.search).has("state")) return;
  try {
    const { finishSignIn } = await import("./oidc.js");
    signIn({ secret: await finishSignIn(settings.oidc) });
  } catch (error) {
    signOut(`Signing in did not work. ${(error as Error).message}`);
  }
}
