import type { FastifyRequest } from "fastify";
import type { Engine } from "../engine/index.js";
import { createContext, type Context } from "../graphql/index.js";
import { isObject } from "../model/index.js";
import { readJson } from "./body.js";
import type { ServerLimits } from "./limits.js";
import { Rejection } from "./rejection.js";
import { confirmSignIn, idInHeader } from "./sign-in.js";

/** A caller who asks for decisions in plain JSON, under the same rules as in GraphQL. */
export interface Asker {
  readonly view: Context["view"];
  readonly limits: ServerLimits;
  /** For all their checks. */
  readonly onBehalfOf: string | null;
}

/** Reads the body first, so that the snapshot is no older than the question. */
export async function readAsking(
  request: FastifyRequest,
  { engine, limits }: { readonly engine: Engine; readonly limits: ServerLimits },
): Promise<{ asker: Asker; body: Record<string, unknown> }> {
  if (request.method !== "POST") throw new Rejection(405, "BAD_REQUEST", "Send this by POST.", { allow: "POST" });
  const { tenant, caller, token } = request.signedIn;
  const body = await readJson(request, limits.bodyBytes);
  if (!isObject(body)) throw new Rejection(400, "BAD_REQUEST", "The body must be one JSON object.");
  const { view } = createContext({ engine, tenant, caller, limits });
  confirmSignIn(caller, view.snapshot, token);
  const onBehalfOf = caller.actingFor ?? idInHeader(request.raw, "x-locum-on-behalf-of") ?? null;
  return { asker: { view, limits, onBehalfOf }, body };
}
