CREATE INDEX locum_session_until IF NOT EXISTS
FOR (n:Session) ON (n.tenant, n.until)
