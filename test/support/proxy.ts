import { onTestFinished } from "vitest";
import { startBoltProxy } from "./bolt-proxy.js";
import { neo4j } from "./neo4j.js";

/** A TCP proxy on loopback in front of the run's Neo4j, which a test can make misbehave. */
export async function proxyToNeo4j() {
  const bolt = await startBoltProxy(() => neo4j!.uri);
  onTestFinished(bolt.close);

  const proxy = {
    ...bolt,
    settings: { ...neo4j!, uri: bolt.uri },
    /** How many commits it has interfered with. */
    sprung: 0,
    /** Cuts the next connection that commits: before Neo4j hears of it, or once Neo4j has answered. */
    loseCommit(lose: "request" | "reply", { thenDown = false } = {}) {
      void bolt.intercept(lose === "request" ? "commit" : "reply").then((link) => {
        proxy.sprung++;
        if (thenDown) bolt.down();
        link.cut();
      });
    },
  };
  return proxy;
}
