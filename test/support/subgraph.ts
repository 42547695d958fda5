import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import { json } from "node:stream/consumers";
import { buildASTSchema, graphql, parse, visit } from "graphql";

export const LINK = `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [
    "@key", "@external", "@requires", "@shareable", "@inaccessible", "@interfaceObject", "@composeDirective",
    "@authenticated", "@requiresScopes", "@policy"
  ])
  directive @authorize(permission: String!, resource: String, attrs: String, entity: String, key: String)
    on OBJECT | FIELD_DEFINITION
`;

/** A schema in which a function among the data is a resolver, with the two fields that make it a subgraph. */
export function subgraphSchema(sdl: string) {
  const entities = [...sdl.matchAll(/\btype (\w+)[^{]*@key/g)].map(([, name]) => name);
  const root = /schema \{ query: (\w+)/.exec(sdl)?.[1] ?? "Query";
  const added = `
    scalar _Any
    type _Service { sdl: String }
    ${sdl.includes(`type ${root} `) ? "extend" : ""} type ${root} { _service: _Service }
    ${entities.length > 0 ? `union _Entity = ${entities.join("|")} extend type ${root} { _entities(representations: [_Any!]!): [_Entity]! }` : ""}`;
  return buildASTSchema(parse(sdl + added), { assumeValidSDL: true });
}

/** A subgraph on loopback that validates what it is sent, and keeps it. `entities` finds one by its representation. */
export async function startSubgraph(sdl: string, root = {}, entities = {}) {
  const requests: { query: string; variables; headers: IncomingHttpHeaders }[] = [];
  const schemas = new Map();
  const rootValue = {
    ...root,
    _service: () => ({ sdl: subgraph.sdl }),
    _entities: ({ representations }) =>
      representations.map(async (each) => {
        const entity = await entities[each.__typename](each);
        return entity && { __typename: each.__typename, ...entity };
      }),
  };
  const server = createServer(async (request, response) => {
    const { query, variables } = (await json(request)) as { query: string; variables };
    if (!query.includes("_service")) {
      requests.push({ query, variables, headers: request.headers });
      if (subgraph.instead) return subgraph.instead(response, query);
    }
    if (!schemas.has(subgraph.sdl)) schemas.set(subgraph.sdl, subgraphSchema(subgraph.sdl));
    const result = await graphql({
      schema: schemas.get(subgraph.sdl),
      source: query,
      rootValue,
      variableValues: variables,
    });
    response.setHeader("content-type", "application/json").end(JSON.stringify(result));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const subgraph = {
    sdl,
    url: `http://127.0.0.1:${(server.address() as { port: number }).port}/graphql`,
    requests,
    /** Answers every request but those for the schema. */
    instead: undefined,
    /** The name of every field that it was asked for. */
    fields() {
      const names = new Set<string>();
      for (const { query } of requests) visit(parse(query), { Field: ({ name }) => void names.add(name.value) });
      return [...names];
    },
    async close() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
  return subgraph;
}
