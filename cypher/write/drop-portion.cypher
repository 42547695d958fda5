// Relationships go first, since one node can have more of them than a transaction should hold.
CALL () {
  MATCH (n:Chunk {tenant: $tenant}) USING INDEX n:Chunk(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Event {tenant: $tenant}) USING INDEX n:Event(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Grant {tenant: $tenant}) USING INDEX n:Grant(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:User {tenant: $tenant}) USING INDEX n:User(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Group {tenant: $tenant}) USING INDEX n:Group(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Permission {tenant: $tenant}) USING INDEX n:Permission(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Ability {tenant: $tenant}) USING INDEX n:Ability(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Role {tenant: $tenant}) USING INDEX n:Role(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:DelegationRule {tenant: $tenant}) USING INDEX n:DelegationRule(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Constraint {tenant: $tenant}) USING INDEX n:Constraint(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:AdminRule {tenant: $tenant}) USING INDEX n:AdminRule(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Resource {tenant: $tenant}) USING INDEX n:Resource(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Purpose {tenant: $tenant}) USING INDEX n:Purpose(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Disclosure {tenant: $tenant}) USING INDEX n:Disclosure(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:TemplateUse {tenant: $tenant}) USING INDEX n:TemplateUse(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Template {tenant: $tenant}) USING INDEX n:Template(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Setting {tenant: $tenant}) USING INDEX n:Setting(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Block {tenant: $tenant}) USING INDEX n:Block(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Session {tenant: $tenant}) USING INDEX n:Session(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Feedback {tenant: $tenant}) USING INDEX n:Feedback(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:ApiKey {tenant: $tenant}) USING INDEX n:ApiKey(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:UsageRule {tenant: $tenant}) USING INDEX n:UsageRule(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Use {tenant: $tenant}) USING INDEX n:Use(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Spending {tenant: $tenant}) USING INDEX n:Spending(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Fulfilment {tenant: $tenant}) USING INDEX n:Fulfilment(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Counter {tenant: $tenant}) USING INDEX n:Counter(tenant, id) WHERE n.id IS NOT NULL RETURN n
  UNION ALL
  MATCH (n:Receipt {tenant: $tenant}) USING INDEX n:Receipt(tenant, id) WHERE n.id IS NOT NULL RETURN n
}
WITH n LIMIT $portion
WITH collect(n) AS nodes
CALL (nodes) {
  UNWIND nodes AS n
  MATCH (n)-[link]-()
  WITH DISTINCT link LIMIT $portion
  DELETE link
  RETURN count(*) AS deleted
}
WITH nodes WHERE deleted < $portion
FOREACH (n IN nodes | DELETE n)
