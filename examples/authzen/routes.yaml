# The same application as an API gateway sees it: the action is an HTTP method, and the resource a route's template.
# Add users, each with some of the roles.
locum: 1
permissions:
  route:GET: {}
  route:POST: {}
  route:PUT: {}
  route:DELETE: {}
roles:
  viewer:
    conditional:
      route:GET: resource.attrs.id in ['/todos', '/users/{userId}']
  keeper:
    juniors: [viewer]
    conditional:
      route:POST: resource.attrs.id == '/todos'
      route:DELETE: resource.attrs.id == '/todos/{todoId}'
  reviser:
    juniors: [viewer]
    conditional:
      route:PUT: resource.attrs.id == '/todos/{todoId}'
  editor: { juniors: [keeper, reviser] }
  admin: { juniors: [keeper] }
  evil_genius: { juniors: [reviser] }
