locum: 1
permissions:
  review:list: {}
  review:read: {}
roles:
  browser: { permissions: [review:list] }
  critic: { juniors: [browser], conditional: { review:read: resource.attrs.stars <= principal.attrs.mostStars } }
users:
  owner: { attrs: { mostStars: 5 }, roles: [critic] }
  deputy: {} # is lent the owner's role, and sends the timed requests
  modest: { attrs: { mostStars: 3 }, roles: [critic] }
  southern: { attrs: { mostStars: 5 }, roles: [browser] }
  stranger: {}
assignments:
  south: { to: { user: southern }, role: critic, scope: south }
delegationRules:
  cover: { from: critic, maxDuration: P1D }
