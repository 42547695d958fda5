CREATE CONSTRAINT locum_event_id IF NOT EXISTS
FOR (n:Event) REQUIRE (n.tenant, n.id) IS UNIQUE
