// As little of a Federation subgraph as the example needs. A real service would take this from its GraphQL library.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { buildSchema, graphql } from "graphql";

/** Gives a function that answers a request's body. `entities` finds an object of each type by its key. */
export function subgraph(sdl, { fields, entities }) {
  const federation = `
    scalar _Any
    union _Entity = ${Object.keys(entities).join(" | ")}
    type _Service { sdl: String }
    ${/^\s*type Query\b/m.test(sdl) ? "extend " : ""}type Query { _service: _Service!, _entities(representations: [_Any!]!): [_Entity]! }`;
  const schema = buildSchema(sdl + federation, { assumeValidSDL: true });
  const rootValue = {
    ...fields,
    _service: { sdl },
    _entities: ({ representations }) =>
      representations.map(({ __typename, ...key }) => {
        const found = entities[__typename](key);
        return found && { __typename, ...found };
      }),
  };
  return ({ query, variables }, headers) =>
    graphql({ schema, rootValue, source: query, variableValues: variables, contextValue: headers });
}

/** Serves JSON on a free port of loopback. */
export async function serveJson(answer) {
  const server = createServer(async (request, response) => {
    try {
      const body = JSON.stringify(await answer(request));
      response.writeHead(200, { "content-type": "application/json" }).end(body);
    } catch (error) {
      response.writeHead(400).end(error.message);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

export function serveSubgraph(sdl, resolvers) {
  const answer = subgraph(sdl, resolvers);
  return serveJson(async (request) => answer(await json(request), request.headers));
}
