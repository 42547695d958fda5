// A refused write may name a grant that never was, which is skipped.
UNWIND $rows AS row
MATCH (event:Event {tenant: $tenant, id: row.event})
UNWIND row.ids AS id
MATCH (grant:Grant {tenant: $tenant, id: id})
CREATE (event)-[:TOUCHED]->(grant)
