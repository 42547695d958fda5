// Apollo Server on Fastify with nothing of Locum's, not even a sign-in. Its `check` always says yes: node apollo.js PORT
import { ApolloServer, HeaderMap } from "@apollo/server";
import Fastify from "fastify";

const apollo = new ApolloServer({
  typeDefs: `
    input CheckInput { user: ID, permission: ID! }
    type Decision { allowed: Boolean! }
    type Query { check(input: CheckInput!): Decision! }`,
  resolvers: { Query: { check: () => ({ allowed: true }) } },
});
await apollo.start();

const app = Fastify().post("/graphql", async ({ method, headers, body }, reply) => {
  const httpGraphQLRequest = { method, headers: new HeaderMap(Object.entries(headers)), search: "", body };
  const response = await apollo.executeHTTPGraphQLRequest({ httpGraphQLRequest, context: async () => ({}) });
  return reply
    .code(response.status ?? 200)
    .headers(Object.fromEntries(response.headers))
    .send(response.body.string);
});
await app.listen({ host: "127.0.0.1", port: Number(process.argv[2]) });
