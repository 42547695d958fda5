# The accounts office of a made-up company. `locum dev` applies it to an empty tenant.
locum: 1

permissions:
  invoice:read: {}
  invoice:approve: { implies: [invoice:read] }
  invoice:pay: { implies: [invoice:read] }
  payroll:sign: { delegable: false } # stays with the manager, whatever she lends

roles:
  clerk: { permissions: [invoice:read] }
  cashier: { juniors: [clerk], permissions: [invoice:pay] }
  manager: { juniors: [clerk], permissions: [invoice:approve, payroll:sign] }

users:
  ana: { name: Ana Example, roles: [manager] }
  ben: { name: Ben Example }
  cai: { name: Cai Example }
  dee: { name: Dee Example, roles: [cashier] }

delegationRules:
  # A manager may lend her role, or a part of it, for up to 30 days. Her deputy may pass it on once.
  holiday-cover: { from: manager, maxDepth: 2, maxDuration: P30D }

constraints:
  # Nobody both approves and pays, not even with borrowed rights.
  four-eyes: { kind: SEPARATE_PERMISSIONS, permissions: [invoice:approve, invoice:pay] }
