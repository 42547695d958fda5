// A refused write may name a user that never was, which is skipped.
UNWIND $rows AS row
MATCH (event:Event {tenant: $tenant, id: row.event})
UNWIND row.ids AS id
MATCH (user:User {tenant: $tenant, id: id})
CREATE (event)-[:TOUCHED]->(user)
