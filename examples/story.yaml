# yaml-language-server: $schema=../schema/scenario.schema.json
# What the people of policy.yaml have lent each other. `locum dev` makes these writes, and `locum test` also checks the
# answers. The accounts office is left alone, for the tour.
name: A week at the company
policy: ./policy.yaml
steps:
  # Fay is away. Gus stands in for her and passes the releases to Hal, who has an agent ship them.
  - as: fay
    delegate:
      id: fay-away
      to: [{ user: gus }]
      roles: [engineering-lead]
      furtherSteps: 2
      validity: { for: P21D }
      reason: Walking the coast path
  - as: gus
    delegate:
      id: gus-releases
      source: fay-away
      to: [{ user: hal }]
      roles: [release-engineer]
      furtherSteps: 1
      validity: { for: P14D }
      reason: Hal runs the next two releases
  - as: hal
    delegate:
      id: hal-agent
      source: gus-releases
      to: [{ user: release-agent }]
      abilities: [ship]
      scope: repos/app
      when: resource.attrs.channel == 'beta'
      validity: { for: P5D }
      allowance: { uses: 5 }
      reason: Nightly betas
  - allow: { release-agent: [release:publish] }
    resource: { id: repos/app, attrs: { channel: beta } }
  - deny: { release-agent: [release:publish] }
    resource: { id: repos/app, attrs: { channel: stable } }

  # The tree has side branches, one of them to a whole team.
  - as: gus
    delegate:
      id: gus-roadmap
      source: fay-away
      to: [{ user: jo }]
      permissions: [roadmap:edit]
      furtherSteps: 1
      validity: { for: P10D }
      reason: Quarterly planning
  - as: jo
    delegate:
      id: jo-agent
      source: gus-roadmap
      to: [{ user: docs-agent }]
      permissions: [roadmap:edit]
      validity: { for: P3D }
      reason: Tidying the roadmap
  - as: fay
    delegate:
      id: fay-sign-off
      to: [{ group: apps }]
      permissions: [release:sign-off]
      scope: repos/app
      validity: { for: P21D }
      reason: The team signs off its own app

  # One loan has been taken back already.
  - as: gus
    delegate: { id: gus-trial, source: fay-away, to: [{ user: ivy }], abilities: [ship], validity: { for: P7D } }
  - as: gus
    revoke: { id: gus-trial, reason: Hal has the releases }
  - deny: { ivy: [release:publish] }

  # This one runs for two years, so it is among the findings.
  - as: ivy
    delegate: { id: ivy-agent, to: [{ user: docs-agent }], permissions: [code:read], reason: Keeping the manual fresh }

  # Oli has approved Hal for production. Ivy's turn waits in Oli's inbox.
  - as: gus
    delegate: { id: hal-on-call, to: [{ user: hal }], roles: [on-call], validity: { for: P6D }, reason: Swapped weeks }
  - as: oli
    approve: { id: hal-on-call }
  - as: gus
    delegate: { id: ivy-on-call, to: [{ user: ivy }], roles: [on-call], validity: { for: P14D }, reason: First rota }
  - allow: { hal: [service:restart] }
    deny: { ivy: [service:restart] }

  # Nia has accepted the night queue and shares it with an agent. Kim's offer waits in Lou's inbox.
  - as: kim
    delegate:
      id: kim-nights
      to: [{ user: nia }]
      permissions: [ticket:assign]
      furtherSteps: 1
      validity: { for: P30D }
      reason: Someone must sort the night queue
  - as: nia
    accept: { id: kim-nights }
  - as: nia
    delegate:
      id: nia-agent
      source: kim-nights
      to: [{ user: triage-agent }]
      permissions: [ticket:assign]
      scope: queues/night
      validity: { for: P12D }
      reason: First sorting
  - as: triage-agent
    accept: { id: nia-agent }
  - as: kim
    delegate:
      { id: kim-away, to: [{ user: lou }], roles: [support-lead], validity: { for: P14D }, reason: Moving house }
  - allow: { nia: [ticket:assign] }
    deny: { lou: [ticket:assign] }

  # Kim starts from a template, and gives an agent a budget for refunds. The shop books each one against it.
  - as: kim
    delegate: { id: kim-refunds, template: small-refunds, to: [{ user: triage-agent }], reason: The January returns }
  - as: triage-agent
    accept: { id: kim-refunds }
  - startUse: { id: refund-1, user: triage-agent, permission: refund:issue, resource: { id: orders/1041 }, amount: 120 }
  - startUse:
      { id: refund-2, user: triage-agent, permission: refund:issue, resource: { id: orders/1077 }, amount: 45.5 }

  # Max is offered customers' addresses, for one purpose and without the street.
  - as: kim
    delegate:
      id: kim-addresses
      to: [{ user: max }]
      permissions: [address:read]
      purposes: [delivery]
      level: MEDIUM
      allowance: { uses: 50 }
      validity: { for: P14D }
      reason: Tracing the parcels that went astray

  # Jo asks Gus for something, which waits in his inbox.
  - as: jo
    request:
      id: jo-asks
      onBehalfOf: gus
      abilities: [ship]
      scope: repos/app
      validity: { for: P3D }
      reason: A fix for the sign-in page cannot wait
  - deny: { jo: [release:publish] }
    resource: { id: repos/app }

  # Gus and Hal can repair the database only by breaking glass.
  - deny: { gus: [database:repair] }
