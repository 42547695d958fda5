import neo4j, { type BookmarkManager } from "neo4j-driver";
import { codeOf, isSilence, type Neo4jSettings } from "./failures.js";

/**
 * With routing, the member that answers may have become the leader a moment ago. A bookmark has it wait until it has
 * applied all that this server has seen, or its log would look cut back, and every tenant would be reloaded.
 */
export class Bookmarks {
  /** Undefined without routing, where there is only one member to ask. */
  manager: BookmarkManager | undefined;

  constructor({ uri }: Neo4jSettings) {
    if (uri.startsWith("neo4j")) this.manager = neo4j.bookmarkManager();
  }

  /**
   * A database that was restored never reaches the old bookmarks, and waiting for them looks like any other silence. So
   * they go when Neo4j is silent or rejects them. That is safe: what is true of a log is told by its tokens, under the lock.
   */
  noteFailure(error: unknown): void {
    if (this.manager && (isSilence(error) || codeOf(error).includes("Bookmark")))
      this.manager = neo4j.bookmarkManager();
  }
}
