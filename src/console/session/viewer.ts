import { createContext, useContext } from "react";
import { graphql, type ResultOf } from "../api/graphql.js";

export const VIEWER = graphql(`
  query Viewer {
    viewer {
      tenant
      powers
      actor {
        id
      }
      user {
        id
        name
        removed
      }
    }
  }
`);

type Viewer = ResultOf<typeof VIEWER>["viewer"];

export const ViewerContext = createContext<Viewer | undefined>(undefined);

/** Who is signed in. `may` only spares them a screen that would fail: the server decides. */
export function useViewer() {
  const viewer = useContext(ViewerContext);
  if (!viewer) throw new Error("A screen was drawn before anyone had signed in.");
  const { tenant, powers, actor, user } = viewer;
  return {
    tenant,
    /** Null for the operator in person, and for a token whose user Locum does not know. */
    user: user?.removed ? null : user,
    /** Even while they play someone. */
    isOperator: actor === null,
    may: (power: "check" | "read" | "audit" | "admin") => powers.includes(`locum:${power}`),
  };
}
