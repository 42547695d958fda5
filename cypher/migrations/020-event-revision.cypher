// Two writers that both got past the lock still could not fork the log.
CREATE CONSTRAINT locum_event_revision IF NOT EXISTS
FOR (n:Event) REQUIRE (n.tenant, n.revision) IS UNIQUE
