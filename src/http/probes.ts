import type { FastifyInstance } from "fastify";

export function serveProbes(app: FastifyInstance, isReady: () => boolean): void {
  const open = { config: { isPublic: true } };
  app.get("/healthz", open, () => ({ status: "ok" }));
  app.get("/readyz", open, (_request, reply) =>
    isReady() ? reply.send({ status: "ok" }) : reply.code(503).send({ status: "unavailable" }),
  );
}
