name: Li's thesis, chapter 5, Examples 1 to 7
start: 2030-01-07T09:00:00Z
policy:
  permissions:
    lounge:enter: {}
    song:download: {}
    archive:browse: {}
    map:view: {}
    ebook:read: {}
    film:stream: {}
    order:place: {}
  roles:
    customer:
      permissions: [lounge:enter, song:download, archive:browse, map:view, ebook:read, film:stream, order:place]
    shop: { permissions: [locum:use] }
  users:
    alice: { roles: [customer], attrs: { credit: 120, orders: [] } }
    bob: { roles: [customer], attrs: { credit: 100 } }
    carol: { roles: [customer] }
    shop: { roles: [shop] }
  resources:
    maps/alps: { attrs: { viewers: 0 } }
    books/odyssey: { attrs: { price: 70 } }
    films/metropolis: { attrs: { watching: [] } }
  usageRules:
    example-1: { permission: lounge:enter, before: subject.attrs.credit > 100 }
    example-2: { permission: song:download, obligations: { privacy-button: {} } }
    example-3:
      permission: archive:browse
      before: now.getHours() >= 8 && now.getHours() < 18
      during: now.getHours() >= 8 && now.getHours() < 18
    example-4:
      permission: map:view
      onStart: { resource.viewers: resource.attrs.viewers + 1 }
      onEnd: { resource.viewers: resource.attrs.viewers - 1 }
    example-5:
      permission: ebook:read
      before: subject.attrs.credit >= resource.attrs.price
      onStart: { subject.credit: subject.attrs.credit - resource.attrs.price }
    example-6:
      permission: film:stream
      before: "!(subject.id in resource.attrs.watching)"
      onStart: { resource.watching: "resource.attrs.watching + [subject.id]", subject.idle: 0 }
      onContinue: { subject.idle: use.idleSeconds }
      onEnd: { resource.watching: "resource.attrs.watching.filter(viewer, viewer != subject.id)" }
      maxOpen: 2
      whenFull: EVICT_IDLEST
    example-7:
      permission: order:place
      obligations: { agree: { per: USE } }
      onEnd: { subject.orders: "subject.attrs.orders + [resource.id]" }
steps:
  # 1. An authorization: more than 100 of credit. Exactly 100 will not do, nor will having none on record.
  - { as: shop, startUse: { id: l1, user: alice, permission: lounge:enter }, expect: { use: { open: false } } }
  - { as: shop, startUse: { id: l2, user: bob, permission: lounge:enter }, refused: DENIED }
  - { as: shop, startUse: { id: l3, user: carol, permission: lounge:enter }, refused: DENIED }

  # 2. An obligation: a button to press before any download. One person's press counts for nobody else.
  - { as: shop, startUse: { id: s1, user: alice, permission: song:download }, refused: OBLIGATION_UNMET }
  - { as: shop, fulfil: { obligation: privacy-button, user: alice } }
  - { as: shop, startUse: { id: s1, user: alice, permission: song:download } }
  - { as: shop, startUse: { id: s2, user: alice, permission: song:download } }
  - { as: shop, startUse: { id: s3, user: bob, permission: song:download }, refused: OBLIGATION_UNMET }

  # 3. A condition: by day only. What is still open at dusk stops then, with no heartbeat.
  - { as: shop, startUse: { id: a1, user: bob, permission: archive:browse, open: true } }
  - clock: 2030-01-07T17:59:59.999Z
  - { query: '{ use(id: "a1") { open } }', expect: { use: { open: true } } }
  - clock: 2030-01-07T22:00:00Z
  - query: '{ use(id: "a1") { open endedAt endReason } }'
    expect: { use: { open: false, endedAt: 2030-01-07T18:00:00Z, endReason: CONDITION_FALSE } }
  - { as: shop, startUse: { id: a2, user: bob, permission: archive:browse }, refused: DENIED }

  # 4. Mutability: a count that rises at the start and falls at the end, once.
  - { as: shop, startUse: { id: m1, user: alice, permission: map:view, resource: { id: maps/alps }, open: true } }
  - { as: shop, startUse: { id: m2, user: bob, permission: map:view, resource: { id: maps/alps }, open: true } }
  - query: &resources '{ policy(sections: ["resources"]) }'
    expect: { policy: { resources: { maps/alps: { attrs: { viewers: 2 } } } } }
  - { as: shop, endUse: { id: m1 }, expect: { use: { open: false, endReason: ENDED } } }
  - { as: shop, endUse: { id: m1 } }
  - { query: *resources, expect: { policy: { resources: { maps/alps: { attrs: { viewers: 1 } } } } } }

  # 5. Pay per use. The request cannot name a lower price, and sending it again does not pay again.
  - as: shop
    startUse: &read { id: r1, user: alice, permission: ebook:read, resource: { id: books/odyssey, attrs: { price: 1 } } }
  - { as: shop, startUse: *read }
  - { query: '{ user(id: "alice") { attrs } }', expect: { user: { attrs: { credit: 50 } } } }
  - as: shop
    startUse: { id: r2, user: alice, permission: ebook:read, resource: { id: books/odyssey, attrs: { price: 1 } } }
    refused: DENIED
  - { as: shop, startUse: { id: r1, user: bob, permission: ebook:read }, refused: ALREADY_EXISTS }

  # 6. Two at a time and one each. A newcomer always gets in, in place of whoever has been idle longest.
  - as: shop
    startUse: { id: f1, user: alice, permission: film:stream, resource: &film { id: films/metropolis }, open: true }
  - { as: shop, startUse: { id: f2, user: bob, permission: film:stream, resource: *film, open: true } }
  - { as: shop, startUse: { id: f3, user: bob, permission: film:stream, resource: *film, open: true }, refused: DENIED }
  - clock: 2030-01-07T22:05:00Z
  - { as: shop, continueUse: { id: f1 } }
  - { query: '{ user(id: "alice") { attrs } }', expect: { user: { attrs: { idle: 300 } } } }
  - as: shop
    startUse: { id: f4, user: carol, permission: film:stream, resource: *film, open: true }
    expect: { use: { open: true }, endedUses: [{ id: f2, endReason: EVICTED }] }
  - { query: *resources, expect: { policy: { resources: { films/metropolis: { attrs: { watching: [alice, carol] } } } } } }
  - { as: shop, continueUse: { id: f2 }, refused: DENIED }

  # 7. Agreement to each order, which then joins the customer's list.
  - as: shop
    startUse: &order { id: o1, user: alice, permission: order:place, resource: { id: goods/lamp } }
    refused: OBLIGATION_UNMET
  - { as: shop, fulfil: { obligation: agree, use: o1 } }
  - { as: shop, startUse: *order }
  - { as: shop, fulfil: { obligation: agree, use: o2, user: bob } }
  - as: shop
    startUse: { id: o2, user: alice, permission: order:place, resource: { id: goods/desk } }
    refused: OBLIGATION_UNMET
  - { query: '{ user(id: "alice") { attrs } }', expect: { user: { attrs: { orders: [goods/lamp] } } } }
