import type { FastifyRequest } from "fastify";
import { LocumError, type JsonObject } from "../engine/index.js";
import type { Visitor } from "../gateway/index.js";
import type { Surroundings } from "./server.js";
import { confirmSignIn, idInHeader, type SignedIn } from "./sign-in.js";

/** Where the value of one key of every check's `context` comes from. */
export interface ContextSource {
  readonly key: string;
  readonly from: "claim" | "header";
  readonly name: string;
}

export interface VisitorSettings {
  /** Subgraphs that do not tell tenants apart would take one tenant's `ana` for another's. */
  readonly tenants: readonly string[];
  readonly context: readonly ContextSource[];
}

function contextOf({ raw }: FastifyRequest, { token }: SignedIn, sources: readonly ContextSource[]) {
  const entries = sources.flatMap(({ key, from, name }) => {
    if (from === "claim") return token && Object.hasOwn(token.claims, name) ? [[key, token.claims[name]]] : [];
    // A repeated header is left out: one of the two may be the client's.
    const values = raw.headersDistinct[name];
    return values?.length === 1 ? [[key, values[0]]] : [];
  });
  return Object.fromEntries(entries) as JsonObject;
}

/** Subgraphs get only the headers that are made here, so none of a client's own can reach them. */
export function visitorOf(
  request: FastifyRequest,
  settings: VisitorSettings,
  subgraph: Surroundings["subgraph"],
): Visitor {
  const headers = ["x-request-id", request.id];
  const signedIn = request.signedIn as SignedIn | undefined;
  const { trace } = request;
  if (!signedIn) return { headers, trace };
  const { tenant, caller, token } = signedIn;
  if (!settings.tenants.includes(tenant.id)) {
    throw new LocumError(
      "FORBIDDEN",
      `This gateway does not serve the tenant ${tenant.id}. Its --tenant says which it does.`,
    );
  }
  confirmSignIn(caller, tenant.snapshot(), token);
  headers.push("x-locum-tenant", tenant.id);
  if (caller.user !== null) headers.push("x-locum-user", encodeURIComponent(caller.user));
  if (token) headers.push("authorization", token.authorization);

  const onBehalfOf = caller.actingFor ?? idInHeader(request.raw, "x-locum-on-behalf-of");
  const purpose = idInHeader(request.raw, "x-locum-purpose");
  const context = settings.context.length > 0 ? contextOf(request, signedIn, settings.context) : undefined;
  // So that `can` in Locum's own subgraph agrees with the directives.
  const reader =
    onBehalfOf && caller.user !== null ? { ...signedIn, caller: { ...caller, actingFor: onBehalfOf } } : signedIn;
  return {
    headers,
    trace,
    signedIn: {
      tenant,
      asker: { user: caller.user, scopes: token?.scopes, onBehalfOf, purpose, context },
      askLocum: (operation, isMutation) => subgraph.run(isMutation ? signedIn : reader, operation),
    },
  };
}
