# Everyone here is made up.
locum: 1
permissions:
  invoice:read: {}
  invoice:approve: { implies: [invoice:read] }
roles:
  manager: { permissions: [invoice:approve] }
users:
  ana: { name: Ana Example, roles: [manager] }
  ben: { name: Ben Example }
  cy: { name: Cy Example }
  bot: { name: An AI agent that works for several people }
delegationRules:
  # Two steps: to a deputy, and from the deputy to an agent.
  cover: { from: manager, maxDepth: 2, maxDuration: P30D }
