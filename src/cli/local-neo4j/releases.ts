/** What differs between the Neo4js that Locum can run. */
export interface Release {
  readonly version: string;
  readonly oldestJava: number;
  readonly mainClass: string;
  /** Neo4j refuses to start with a setting that it does not know. */
  readonly settings: Readonly<Record<string, boolean>>;
}

export const RELEASES = {
  "5.26": { version: "5.26.30", oldestJava: 17, mainClass: "org.neo4j.server.CommunityEntryPoint", settings: {} },
  "2026.08": {
    version: "2026.08.1",
    oldestJava: 21,
    mainClass: "org.neo4j.server.Neo4jCommunity",
    settings: { "dbms.fleet_manager.enabled": false, "server.fleet_discovery.enabled": false },
  },
} satisfies Record<string, Release>;

export type ReleaseName = keyof typeof RELEASES;
export const USUAL_RELEASE: ReleaseName = "5.26";
