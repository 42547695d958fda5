import { HeaderMap, type ApolloServer } from "@apollo/server";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { Engine } from "../engine/index.js";
import { admit, bugsAmong, codeOf, createContext, type Admitted, type Context } from "../graphql/index.js";
import type { Running } from "./apollo.js";
import { readOperation, tooLarge } from "./body.js";
import type { ServerLimits } from "./limits.js";
import { reject, Rejection } from "./rejection.js";
import { confirmSignIn, type SignedIn } from "./sign-in.js";
import { WriteRate } from "./write-rate.js";

const isAdministrator = ({ tenant, caller: { user } }: SignedIn) =>
  user === null || tenant.snapshot().powersOf(user).has("locum:admin");

export function serveGraphql(
  app: FastifyInstance,
  { engine, apollo, limits }: { engine: Engine; apollo: ApolloServer<Running>; limits: ServerLimits },
): void {
  const rate = new WriteRate(limits.writesPerSecond);

  function paceWrites({ caller: { actor, key }, tenant, view }: Context, { isMutation, rootFields }: Admitted): void {
    if (!isMutation || actor === null || view.snapshot.powersOf(actor).size > 0) return;
    if (rate.allows(`${tenant.id}/${key ?? actor}`, rootFields.length)) return;
    const message = `This key is over the limit of ${limits.writesPerSecond} writes a second. Nothing was written.`;
    throw new Rejection(429, "LIMIT_EXCEEDED", message, { "retry-after": "1" });
  }

  async function answer(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    if (request.method !== "POST") {
      throw new Rejection(405, "BAD_REQUEST", "Send GraphQL by POST. There is an explorer at /explorer.", {
        allow: "POST",
      });
    }
    const { signedIn, facts } = request;
    const { operation, bytes } = await readOperation(request.raw, limits, () => isAdministrator(signedIn));
    const context = createContext({ engine, ...signedIn, limits });
    confirmSignIn(signedIn.caller, context.view.snapshot);
    const admitted = admit(context, operation);
    if ("errors" in admitted) return reject(reply, admitted.errors);
    facts.fields = [...new Set(admitted.rootFields)];
    if (bytes > limits.bodyBytes && facts.fields.join() !== "applyPolicy") throw tooLarge(limits);
    paceWrites(context, admitted);

    const onErrors = (errors: readonly unknown[]) => {
      facts.errors = [...new Set(errors.map((error) => codeOf(error) ?? "INTERNAL_SERVER_ERROR"))];
      for (const err of bugsAmong(errors)) request.log.error({ err }, "bug");
    };
    const headers = new HeaderMap([
      ["content-type", "application/json"],
      ["accept", request.headers.accept ?? "application/json"],
    ]);
    const response = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: { method: "POST", headers, search: "", body: operation },
      context: () => Promise.resolve(Object.assign(context, { document: admitted.document, onErrors })),
    });
    if (response.body.kind !== "complete") throw new Error("Bug: the schema has nothing that streams.");
    return reply
      .code(response.status ?? 200)
      .headers(Object.fromEntries(response.headers))
      .send(response.body.string);
  }

  app.all("/graphql", answer);
}
