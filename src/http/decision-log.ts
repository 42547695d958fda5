import type { FastifyBaseLogger, FastifyRequest } from "fastify";
import { formatInstant, witnessed, type Decided, type Decision } from "../engine/index.js";
import type { SignedIn } from "./sign-in.js";

/** Which decisions are logged. `delegated` is those that a delegation allowed. */
export type DecisionLogging = "none" | "delegated" | "all";

/** Neither `attrs` nor `context` is in it: they are the caller's data, and may be personal. */
function lineOf({ user, permission, options, allowed, snapshot }: Decided, grounds: Decision | null) {
  const at = options?.at ?? undefined;
  return {
    user,
    permission,
    resource: options?.resource?.id ?? null,
    allowed,
    via: grounds?.via?.id ?? null,
    onBehalfOf: grounds?.onBehalfOf ?? null,
    ...(options?.purpose && { purpose: options.purpose }),
    ...(grounds?.level && { level: grounds.level }),
    revision: snapshot.revision,
    at: formatInstant(snapshot.now),
    ...(at !== undefined && { askedAbout: at }),
  };
}

/** Gives a caller whose decisions are logged, by whatever route they ask. Undefined if none are. */
export function decisionLog(logging: DecisionLogging, serverLog: FastifyBaseLogger) {
  if (logging === "none") return undefined;
  // Whoever asks for these lines counts on them, whatever the level of the rest.
  const log = serverLog.child({}, { level: "info" });
  return (request: FastifyRequest, signedIn: SignedIn): SignedIn => {
    const { tenant, caller } = signedIn;
    const asked = { requestId: request.id, route: request.routeOptions.url, tenant: tenant.id, caller };
    const witness = (decided: Decided) => {
      const grounds = decided.allowed ? decided.grounds() : null;
      if (logging === "all" || grounds?.via?.kind === "delegation") {
        log.info({ ...asked, ...lineOf(decided, grounds) }, "decision");
      }
    };
    return { ...signedIn, tenant: witnessed(tenant, witness) };
  };
}
