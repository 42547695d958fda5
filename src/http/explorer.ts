import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { FastifyInstance } from "fastify";
import { EXPLORER_ICON, EXPLORER_PAGE, EXPLORER_SCRIPT, EXPLORER_STYLE } from "./explorer-page.js";

/** The editor sets inline styles, and GraphiQL's fonts and icons are data in its style sheet. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src data:",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

function fromPackage(name: string, file: string): () => Promise<Buffer> {
  return () => readFile(join(dirname(createRequire(import.meta.url).resolve(`${name}/package.json`)), file));
}

const SCRIPT = "text/javascript; charset=utf-8";
const STYLE = "text/css; charset=utf-8";

const FILES: Record<string, readonly [type: string, read: () => string | Promise<Buffer>]> = {
  "/explorer": ["text/html; charset=utf-8", () => EXPLORER_PAGE],
  "/explorer/icon.svg": ["image/svg+xml", () => EXPLORER_ICON],
  "/explorer/explorer.js": [SCRIPT, () => EXPLORER_SCRIPT],
  "/explorer/explorer.css": [STYLE, () => EXPLORER_STYLE],
  "/explorer/react.js": [SCRIPT, fromPackage("react", "umd/react.production.min.js")],
  "/explorer/react-dom.js": [SCRIPT, fromPackage("react-dom", "umd/react-dom.production.min.js")],
  "/explorer/graphiql.js": [SCRIPT, fromPackage("graphiql", "graphiql.min.js")],
  "/explorer/graphiql.css": [STYLE, fromPackage("graphiql", "graphiql.min.css")],
};

export function serveExplorer(app: FastifyInstance): void {
  const open = { config: { isPublic: true } };
  for (const [route, [type, read]] of Object.entries(FILES)) {
    let content: ReturnType<typeof read> | undefined;
    app.get(route, open, async (_request, reply) =>
      reply
        .headers({ "content-type": type, "content-security-policy": POLICY, "referrer-policy": "no-referrer" })
        .send(await (content ??= read())),
    );
  }
  // Relative, so that it works behind a proxy that adds a prefix. A browser carries the fragment over.
  app.get("/explorer/", open, (_request, reply) => reply.redirect("../explorer"));
}
