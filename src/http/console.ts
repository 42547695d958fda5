import { randomBytes } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { extname } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { FastifyInstance } from "fastify";
import { LocumError } from "../engine/index.js";
import type { Provider } from "./oidc/provider.js";
import type { OidcSettings } from "./oidc/settings.js";

export interface ConsoleSettings {
  /** Under `locum dev`, where the operator is offered the example's people at once. */
  readonly isTryOut?: boolean;
  /** Where the console's links to Neo4j Browser lead. */
  readonly neo4jBrowser?: string | undefined;
}

interface Surroundings extends ConsoleSettings {
  /** The route of Locum's own GraphQL. */
  readonly api: string;
  readonly oidc: OidcSettings | undefined;
  readonly provider: Provider | undefined;
}

/** The same place from src/http as from dist/http. */
const BUILT = new URL("../../dist/console/", import.meta.url);

const TYPES: Partial<Record<string, string>> = {
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
};

/** The nonce is for the editor's own style sheet. The page talks to no other origin than the identity provider's. */
function policyOf(nonce: string, providerUrls: readonly (string | undefined)[]): string {
  // A URL's host may hold a semicolon, which would begin a directive.
  const origins = providerUrls.flatMap(
    (url = "") => /^https?:\/\/[\w.:[\]-]+$/.exec(URL.parse(url)?.origin ?? "") ?? [],
  );
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "font-src 'self'",
    // The editor's marks for errors are pictures in its style sheet.
    "img-src 'self' data:",
    `connect-src ${["'self'", ...new Set(origins)].join(" ")}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join("; ");
}

/** Read at the first visit and kept, so that no request names a path on the disk. */
async function readBuild() {
  const assets = (await readdir(new URL("assets/", BUILT))).map(async (name) => {
    const content = await readFile(new URL(`assets/${name}`, BUILT));
    const packed = extname(name) === ".woff2" ? undefined : await promisify(gzip)(content);
    return [name, { content, packed, type: TYPES[extname(name)] ?? "application/octet-stream" }] as const;
  });
  return { assets: new Map(await Promise.all(assets)), page: await readFile(new URL("index.html", BUILT), "utf8") };
}

export function serveConsole(
  app: FastifyInstance,
  { api, oidc, provider, isTryOut = false, neo4jBrowser }: Surroundings,
): void {
  const { issuer, audience, clientId, scope = "openid" } = oidc ?? {};
  const signIn = clientId === undefined ? undefined : { issuer, audience, clientId, scope };
  // Relative, so that it works behind a proxy that adds a prefix.
  const settings = encodeURIComponent(JSON.stringify({ api: `.${api}`, isTryOut, neo4jBrowser, oidc: signIn }));

  let reading: ReturnType<typeof readBuild> | undefined;
  const build = () =>
    (reading ??= readBuild().catch((cause: unknown) => {
      reading = undefined;
      throw new LocumError("NOT_FOUND", "The console has not been built. Run `npm run build`.", { cause });
    }));

  const open = { config: { isPublic: true } };
  app.get("/", open, async (_request, reply) => {
    const { page } = await build();
    const nonce = randomBytes(16).toString("base64url");
    const policy = policyOf(nonce, signIn ? [issuer, await provider?.tokenEndpoint()] : []);
    return reply
      .headers({
        "content-type": "text/html; charset=utf-8",
        "content-security-policy": policy,
        "referrer-policy": "no-referrer",
      })
      .send(page.replace("{{settings}}", settings).replace("{{nonce}}", nonce));
  });
  app.get<{ Params: { name: string } }>("/assets/:name", open, async ({ params, headers }, reply) => {
    const asset = (await build()).assets.get(params.name);
    if (!asset) throw new LocumError("NOT_FOUND", "The console has no such file. Load its page again.");
    const packed = /\bgzip\b(?!;\s*q=0(\.0*)?\s*(,|$))/.test(headers["accept-encoding"] ?? "")
      ? asset.packed
      : undefined;
    return reply
      .headers({
        "content-type": asset.type,
        // Each name holds a hash of its content.
        "cache-control": "public, max-age=31536000, immutable",
        vary: [reply.getHeader("vary") ?? [], "Accept-Encoding"].flat().join(", "),
        ...(packed && { "content-encoding": "gzip" }),
      })
      .send(packed ?? asset.content);
  });
}
