import { CannotRun } from "../cannot-run.js";

/** Neo4j cannot be had on this machine: no Java, no Maven, or a failed download. */
export class Neo4jUnavailable extends CannotRun {
  override name = "Neo4jUnavailable";
}
