# yaml-language-server: $schema=../schema/policy.schema.json
# A made-up company: an accounts office, engineers, a support desk and three software agents.
# `locum dev` applies it to an empty tenant, and then plays story.yaml.
locum: 1

permissions:
  invoice:read: { name: Read invoices }
  invoice:approve: { name: Approve invoices, implies: [invoice:read] }
  invoice:pay: { name: Pay invoices, implies: [invoice:read] }
  payroll:sign: { name: Sign the payroll, delegable: false } # stays with the manager, whatever she lends

  handbook:read: { name: Read the handbook }
  leave:request: { name: Ask for leave }
  budget:set: { name: Set budgets, delegable: false }

  code:read: { name: Read code }
  code:write: { name: Change code, implies: [code:read] }
  code:review: { name: Review changes, implies: [code:read] }
  tests:run: { name: Run tests }
  release:build: { name: Build a release }
  release:publish: { name: Publish a release }
  release:sign-off: { name: Sign off a release }
  roadmap:edit: { name: Edit the roadmap }

  logs:read: { name: Read production logs }
  service:restart: { name: Restart a service, requires: to.attrs.trained == true }
  database:repair: { name: Repair the production database, delegable: false }
  access:review: { name: Review access }

  ticket:read: { name: Read tickets }
  ticket:answer: { name: Answer tickets, implies: [ticket:read] }
  ticket:assign: { name: Assign tickets, implies: [ticket:read] }
  order:read: { name: Look up orders }
  refund:issue: { name: Issue refunds }
  address:read: { name: See customers' addresses }

  staff:read: { name: Read staff records }

# Each is lent whole or not at all.
abilities:
  ship: { name: Ship a release, permissions: [release:build, release:publish] }
  refund: { name: Refund an order, permissions: [order:read, refund:issue] }

roles:
  clerk: { name: Clerk, permissions: [invoice:read] }
  cashier: { name: Cashier, juniors: [clerk], permissions: [invoice:pay] }
  manager: { name: Accounts manager, juniors: [clerk], permissions: [invoice:approve, payroll:sign] }

  employee: { name: Employee, permissions: [handbook:read, leave:request] }
  director: { name: Director, juniors: [engineering-lead, support-lead], permissions: [budget:set] }

  # Engineers have all that contractors have, and no edge says so: `locum validate` points that out.
  contractor: { name: Contractor, permissions: [code:write] }
  engineer: { name: Engineer, permissions: [code:write, code:review, tests:run] }
  release-engineer: { name: Release engineer, juniors: [engineer], abilities: [ship] }
  tester: { name: Tester, juniors: [engineer], permissions: [release:sign-off] }
  engineering-lead: { name: Engineering lead, juniors: [release-engineer, tester], permissions: [roadmap:edit] }
  on-call: { name: On call, permissions: [logs:read, service:restart] }
  emergency-repair: { name: Emergency repair, permissions: [database:repair] }

  support-agent:
    name: Support agent
    permissions: [ticket:answer]
    conditional: { refund:issue: resource.attrs.amount <= 50 }
  support-lead:
    { name: Support lead, juniors: [support-agent], abilities: [refund], permissions: [ticket:assign, address:read] }

  auditor: { name: Auditor, permissions: [locum:audit] }
  security-officer: { name: Security officer, juniors: [auditor], permissions: [access:review] }
  people-partner: { name: People partner, permissions: [staff:read] }
  administrator: { name: Administrator, permissions: [locum:admin] }

users:
  ana: { name: Ana Example, roles: [manager] }
  ben: { name: Ben Example }
  cai: { name: Cai Example }
  dee: { name: Dee Example, roles: [cashier] }

  eli: { name: Eli Sample, roles: [director] }
  fay: { name: Fay Sample, roles: [engineering-lead] }
  gus: { name: Gus Sample, roles: [release-engineer, on-call], attrs: { trained: true } }
  hal: { name: Hal Sample, attrs: { trained: true } }
  ivy: { name: Ivy Sample, attrs: { trained: true } }
  jo: { name: Jo Sample, roles: [tester] }
  rex: { name: Rex Sample }

  kim: { name: Kim Specimen, roles: [support-lead] }
  lou: { name: Lou Specimen }
  max: { name: Max Specimen }
  nia: { name: Nia Specimen }
  tess: { name: Tess Specimen, disabled: true }

  oli: { name: Oli Placeholder, roles: [security-officer] }
  pam: { name: Pam Placeholder, roles: [administrator] }
  quin: { name: Quin Placeholder, roles: [people-partner] }
  sam: { name: Sam Placeholder, roles: [auditor] }

  docs-agent: { name: Docs agent, attrs: { kind: agent } }
  release-agent: { name: Release agent, attrs: { kind: agent } }
  triage-agent: { name: Triage agent, attrs: { kind: agent } }

groups:
  staff: { name: All staff, users: [eli, oli, pam, quin, sam], groups: [engineering, support], roles: [employee] }
  accounts: { name: Accounts office, users: [ana, ben, cai, dee] }
  engineering: { name: Engineering, users: [fay], groups: [apps, platform], roles: [engineer] }
  apps: { name: Apps team, users: [ivy, jo] }
  platform: { name: Platform team, users: [gus, hal] }
  support: { name: Support desk, users: [kim, lou, tess], groups: [night-shift], roles: [support-agent] }
  night-shift: { name: Night shift, users: [max, nia] }
  agents: { name: Software agents, users: [docs-agent, release-agent, triage-agent] }

assignments:
  rex-website: { to: { user: rex }, role: contractor, scope: repos/website, reason: Rebuilding the website }
  # It does nothing until one of the team breaks glass, with a reason, and then for an hour.
  platform-emergencies: { to: { group: platform }, role: emergency-repair, activation: REQUIRED, maxActivation: PT1H }

delegationRules:
  # A manager may lend her role, or a part of it, for up to 30 days. Her deputy may pass it on once.
  holiday-cover: { from: manager, maxDepth: 2, maxDuration: P30D }
  # The lead's rights stay among engineers and agents, who may ask for them. Anyone up the chain may take them back, or
  # suspend them.
  lead-cover:
    from: engineering-lead
    to: { groups: [engineering, agents] }
    recipients: [USER, GROUP]
    maxDepth: 3
    maxDuration: P30D
    revokers: UPSTREAM
    blocks: true
    requestable: true
  # An engineer may let an agent read code and run tests.
  agent-help:
    from: engineer
    what: { permissions: [code:read, tests:run] }
    to: { groups: [agents] }
    maxDuration: P2Y
  # Nobody borrows production until a security officer agrees.
  production-access: { from: on-call, approver: security-officer, maxDepth: 2, maxDuration: P14D, requireReason: true }
  # Nobody is handed the support desk without saying yes.
  support-cover: { from: support-lead, acceptance: true, maxDepth: 2, maxDuration: P30D }

constraints:
  # Nobody both approves and pays, not even with borrowed rights.
  four-eyes: { kind: SEPARATE_PERMISSIONS, permissions: [invoice:approve, invoice:pay] }
  independent-audit: { kind: SEPARATE_ROLES, roles: [auditor, administrator] }
  one-director: { kind: MAX_HOLDERS, role: director, max: 1 }

adminRules:
  engineering-staffing:
    by: people-partner
    can: [ASSIGN, UNASSIGN]
    over: { domain: engineering-lead }
    to: { groups: [engineering] }
  support-staffing: { by: people-partner, can: [ASSIGN, UNASSIGN], over: { domain: support-lead } }
  production-watch: { by: security-officer, can: [REVOKE_DELEGATION], over: { roles: [on-call] } }

# Loans that are made again and again.
templates:
  release-cover:
    name: Release cover
    description: Someone else runs the releases for two weeks, and may hand them to an agent.
    roles: [release-engineer]
    furtherSteps: 1
    validity: { for: P14D }
  small-refunds:
    name: Small refunds
    description: Up to 20 refunds, and 500 in all, within two weeks.
    abilities: [refund]
    allowance: { uses: 20, amount: 500 }
    validity: { for: P14D }

purposes:
  customer-care: { name: Customer care, includes: [delivery, refunds] }
  delivery: { name: Delivery }
  refunds: { name: Refunds }
  marketing: { name: Marketing }

# An address may be seen to help a customer, and not for marketing.
disclosures:
  address-for-care: { permission: address:read, purpose: customer-care, level: LOW }
