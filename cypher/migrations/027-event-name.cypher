// An event's `name` is its command, with " (refused)" after it if it was. So this one index serves both filters.
CREATE INDEX locum_event_name IF NOT EXISTS
FOR (n:Event) ON (n.tenant, n.name, n.id)
