import type { FastifyInstance } from "fastify";
import type { Load, Pass } from "./load.js";

declare module "fastify" {
  interface FastifyRequest {
    /** Absent on a public route, and until the route's handler is called. */
    pass: Pass;
  }
}

/** Counts each request to a route that is added after this, unless the route is public: probes are never refused. */
export function shedLoad(app: FastifyInstance, load: Load): void {
  app.decorateRequest("pass");
  app.server.on("connection", () => {
    load.turns.noteConnection();
  });

  app.addHook("onRoute", (route) => {
    if (route.config?.isPublic) return;
    const { handler } = route;
    // A request counts for as long as its work goes on, which a client that hangs up does not end.
    route.handler = async function (request, reply) {
      const pass = (request.pass = load.admit(request.signedIn));
      try {
        // A handler that returns nothing has sent the reply itself, or will.
        return await Promise.resolve(handler.call(this, request, reply) ?? reply);
      } finally {
        pass.end();
      }
    };
  });

  app.addHook("onSend", (request, reply, payload, done) => {
    const pass = request.pass as Pass | undefined;
    if (typeof payload === "string" || Buffer.isBuffer(payload)) {
      pass?.noteAnswer(reply.raw, payload.length);
      pass?.end();
    }
    done();
  });
}
