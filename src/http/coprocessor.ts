import type { FastifyInstance, FastifyRequest } from "fastify";
import { isObject, LocumError, type Engine } from "../engine/index.js";
import { Judge } from "../gateway/directives/judge.js";
import { batchSize } from "../graphql/index.js";
import { readAsking } from "./asker.js";
import type { ServerLimits } from "./limits.js";
import { badToken, bearerOf, type Bearer } from "./oidc/claims.js";
import type { OidcSettings } from "./oidc/settings.js";
import type { Tokens } from "./oidc/tokens.js";
import { idInHeader, secretOf } from "./sign-in.js";

type Fields = Record<string, unknown>;

export interface CoprocessorOptions {
  readonly engine: Engine;
  readonly limits: ServerLimits;
  readonly oidc?: OidcSettings | undefined;
  readonly tokens?: Tokens | undefined;
}

/** Where one router puts the policies to decide, and the claims that it has verified. */
interface Dialect {
  readonly stage: string;
  readonly policies: string;
  /** Hive Router passes on no claims, so the client's token is verified here. */
  readonly claims?: string;
}

const DIALECTS: readonly Dialect[] = [
  {
    stage: "SupergraphRequest",
    policies: "apollo::authorization::required_policies",
    claims: "apollo::authentication::jwt_claims",
  },
  {
    stage: "SupergraphRequest",
    policies: "apollo_authorization::policies::required",
    claims: "apollo_authentication::JWT::claims",
  },
  { stage: "graphql.analysis", policies: "hive::authorization::required_policies" },
];

const fieldsOf = (value: unknown): Fields => (isObject(value) ? value : {});

/** The headers of the router's client, if the router is set to pass them on. */
function clientOf(headers: unknown) {
  const lists = Object.entries(fieldsOf(headers)).map(
    ([name, values]) =>
      [name.toLowerCase(), [values].flat().map((each) => (typeof each === "string" ? each : ""))] as const,
  );
  return { headersDistinct: Object.fromEntries(lists) };
}

function byClaims(claims: unknown, tenant: string, { engine, oidc }: CoprocessorOptions): Bearer | undefined {
  if (claims === undefined || claims === null) return undefined;
  if (!isObject(claims)) throw badToken("The claims are not an object.");
  // A router may trust several issuers, and the same `sub` at another is someone else.
  if (oidc && claims.iss !== oidc.issuer) throw badToken("The claims are not from LOCUM_OIDC_ISSUER.");
  const bearer = bearerOf(claims, oidc ?? {}, engine.limits.idLength);
  return oidc?.tenantClaim === undefined ? { ...bearer, tenant } : bearer;
}

async function byToken(client: ReturnType<typeof clientOf>, { tokens }: CoprocessorOptions) {
  if (client.headersDistinct.authorization === undefined) return undefined;
  if (!tokens)
    throw badToken("Hive Router passes on no claims, and there is no LOCUM_OIDC_ISSUER to verify its token.");
  return tokens.bearerOf(secretOf(client));
}

/** Undefined if the client is anonymous, or if it is unclear who they are, which is logged. */
async function whoAsks(
  request: FastifyRequest,
  dialect: Dialect,
  entries: Fields,
  headers: unknown,
  options: CoprocessorOptions,
) {
  const { tenant } = request.signedIn;
  try {
    const client = clientOf(headers);
    const bearer =
      dialect.claims === undefined
        ? await byToken(client, options)
        : byClaims(entries[dialect.claims], tenant.id, options);
    if (!bearer) return undefined;
    if (bearer.tenant !== tenant.id) throw badToken("The token is of another tenant than the router's key.");
    const onBehalfOf = bearer.actingFor ?? idInHeader(client, "x-locum-on-behalf-of");
    return { user: bearer.user, onBehalfOf, purpose: idInHeader(client, "x-locum-purpose") };
  } catch (error) {
    if (!(error instanceof LocumError)) throw error;
    request.log.warn({ why: error.message }, "denied every policy");
    return undefined;
  }
}

async function answer(request: FastifyRequest, options: CoprocessorOptions): Promise<object> {
  const { asker, body } = await readAsking(request, options);
  asker.view.access.toAskAboutEveryone();
  const { version, stage, id, subgraphRequestId, headers } = body;
  if (version !== 1 || typeof stage !== "string")
    throw new LocumError("INVALID", "A coprocessor request has a `stage`, and `version` 1.");
  const envelope = { version, stage, id, subgraphRequestId, control: "continue" };

  const context = fieldsOf(body.context);
  const isApollo = isObject(context.entries) && stage === "SupergraphRequest";
  const entries = isApollo ? fieldsOf(context.entries) : context;
  const dialect = DIALECTS.find((each) => each.stage === stage && isObject(entries[each.policies]));
  // The router denies whatever is left undecided.
  if (!dialect) return envelope;

  const asked = Object.entries(fieldsOf(entries[dialect.policies]));
  batchSize(asked.length, options.limits);
  const who = await whoAsks(request, dialect, entries, headers, options);
  const judge = new Judge(request.signedIn.tenant.snapshot(), who, () => undefined);
  const allows = (permission: string, soFar: unknown) => {
    // What another plugin has denied stays denied.
    if (soFar === false) return false;
    const grounds = judge.weigh(() => judge.meetsAll([{ kind: "policy", anyOf: [[permission]] }]));
    // A router says neither how often a policy is met in an operation, nor whether the field then runs.
    if (grounds?.uses.length) request.log.warn({ permission }, "denied a policy whose use only the gateway can book");
    return grounds?.uses.length === 0;
  };
  const decided = { [dialect.policies]: Object.fromEntries(asked.map(([name, soFar]) => [name, allows(name, soFar)])) };
  // Apollo Router may drop the entries that do not come back, and Hive Router refuses a write to most of its own.
  return { ...envelope, context: isApollo ? { entries: { ...entries, ...decided } } : decided };
}

/** Decides `@policy` for Apollo Router and Hive Router. Each policy is a permission, checked with no resource. */
export function serveCoprocessor(app: FastifyInstance, options: CoprocessorOptions): void {
  app.all("/coprocessor", (request) => answer(request, options));
}
