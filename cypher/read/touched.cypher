UNWIND $positions AS position
MATCH (event:Event {tenant: $tenant, id: position})
RETURN position, [(event)-[:TOUCHED]->(user) WHERE user:User | user.id] AS users,
  [(event)-[:TOUCHED]->(grant) WHERE grant:Grant | grant.id] AS grants
