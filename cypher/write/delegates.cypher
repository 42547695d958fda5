// A relationship can change neither its type nor its start, so an ending or a splice replaces it.
UNWIND $rows AS row
MATCH (grant:Grant {tenant: $tenant, id: row.id})
CALL (grant, row) {
  WITH grant, row WHERE row.dropped <> []
  MATCH (grant)<-[old:DELEGATES|DELEGATED]-()
  DELETE old
}
UNWIND row.added AS added
MATCH (source:Grant {tenant: $tenant, id: added.id})
FOREACH (_ IN CASE added.type WHEN 'DELEGATES' THEN [1] ELSE [] END |
  CREATE (source)-[link:DELEGATES]->(grant) SET link = added.properties)
FOREACH (_ IN CASE added.type WHEN 'DELEGATED' THEN [1] ELSE [] END |
  CREATE (source)-[link:DELEGATED]->(grant) SET link = added.properties)
