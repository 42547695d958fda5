import { once } from "node:events";
import { createServer } from "node:http";
import { subgraph } from "../../examples/federation/subgraph.js";

const AUTHORS = Array.from({ length: 10 }, (_, i) => ({ id: `a${i}`, name: `Author ${i}` }));
const reviewsOf = ({ id }) =>
  ["north", "south"].map((shelf, i) => ({ id: `${id}r${i}`, body: `What ${id} thought of it`, shelf, stars: 3 + i }));

export const QUERY = "{ authors { id name reviews { id body } } }";

/** The answer for someone who may read the reviews that pass this test. */
export function answerWith(isAllowed) {
  const shown = (author) =>
    reviewsOf(author)
      .filter(isAllowed)
      .map(({ id, body }) => ({ id, body }));
  return { data: { authors: AUTHORS.map((author) => ({ ...author, reviews: shown(author) })) } };
}

/** Enforced, the query takes a sign-in, a policy, and a decision with a condition for each of its 20 reviews. */
function definitions(enforced) {
  const only = (text) => (enforced ? text : "");
  const link = (name) =>
    `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"${only(`, "${name}"`)}])`;
  return {
    authors: {
      sdl: `${link("@authenticated")}
        type Query { authors: [Author!] ${only("@authenticated")} }
        type Author @key(fields: "id") { id: ID!, name: String! }`,
      fields: { authors: AUTHORS },
      entities: { Author: ({ id }) => AUTHORS.find((author) => author.id === id) },
    },
    reviews: {
      sdl: `${link("@policy")}
        ${only("directive @authorize(permission: String!, resource: String, attrs: String, entity: String, key: String) on OBJECT | FIELD_DEFINITION")}
        type Author @key(fields: "id") { id: ID!, reviews: [Review!] ${only('@policy(policies: [["review:list"]])')} }
        type Review ${only('@authorize(permission: "review:read", resource: "{shelf}/{id}", attrs: "stars")')} {
          id: ID!, body: String!, shelf: ID!, stars: Int!
        }`,
      fields: {},
      entities: { Author: (key) => ({ ...key, reviews: reviewsOf(key) }) },
    },
  };
}

/** Each request is executed the first time that it comes, and from then on answered with the same bytes. */
async function serveCanned(answer, counter) {
  const canned = new Map();
  const server = createServer({ keepAliveTimeout: 600_000 }, (request, response) => {
    let body = "";
    request.setEncoding("utf8").on("data", (text) => (body += text));
    request.on("end", async () => {
      counter.requests += 1;
      if (!canned.has(body)) canned.set(body, Buffer.from(JSON.stringify(await answer(JSON.parse(body)))));
      const bytes = canned.get(body);
      response.writeHead(200, { "content-type": "application/json", "content-length": bytes.length }).end(bytes);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}/graphql`;
}

/** `counter.requests` counts what they are sent. */
export function startSubgraphs(enforced, counter) {
  return Promise.all(
    Object.entries(definitions(enforced)).map(async ([name, { sdl, ...resolvers }]) => ({
      name,
      sdl,
      url: await serveCanned(subgraph(sdl, resolvers), counter),
    })),
  );
}
