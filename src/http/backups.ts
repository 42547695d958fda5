import type { IncomingMessage, Server } from "node:http";
import type { Socket } from "node:net";
import { Readable } from "node:stream";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { failureLine, LocumError, type Engine } from "../engine/index.js";
import { Rejection } from "./rejection.js";
import { confirmSignIn, type SignedIn } from "./sign-in.js";

/** Milliseconds for which a client may neither send nor take a byte. */
const SILENCE = 120_000;

function requireMethod({ method, routeOptions }: FastifyRequest, allow: string): void {
  if (method !== allow) throw new Rejection(405, "BAD_REQUEST", `${routeOptions.url ?? ""} takes ${allow}.`, { allow });
}

/** A backup holds the hashes of keys, so it is for those who look after keys, signed in as themselves. */
function mustBeAdministrator({ tenant, caller, token }: SignedIn): void {
  const { actor, user, actingFor = null } = caller;
  const snapshot = tenant.snapshot();
  confirmSignIn(caller, snapshot, token);
  if (actor === user && actingFor === null && (user === null || snapshot.powersOf(user).has("locum:admin"))) return;
  throw new LocumError(
    "FORBIDDEN",
    "A backup is for the operator or a holder of locum:admin, signed in as themselves.",
  );
}

async function sendBackup(request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
  requireMethod(request, "GET");
  const { signedIn } = request;
  mustBeAdministrator(signedIn);
  const pieces = signedIn.tenant.backup();
  // Until the first piece, a failure can still have a status.
  const first = await pieces.next();

  async function* file() {
    try {
      for (let next = first; !next.done; next = await pieces.next()) {
        // A token need only outlast the start, but a key or a role that is taken away stops the copy.
        mustBeAdministrator({ tenant: signedIn.tenant, caller: signedIn.caller });
        yield next.value;
      }
    } catch (error) {
      const known = error instanceof LocumError;
      if (!known) request.log.error({ err: error }, "bug");
      request.facts.errors = [known ? error.code : "INTERNAL_SERVER_ERROR"];
      yield Buffer.from(failureLine(known ? error.message : "Locum met a bug of its own; see the server's log."));
    }
  }

  reply.raw.setTimeout(SILENCE, () => reply.raw.destroy());
  return reply.type("application/x-ndjson").send(Readable.from(file(), { objectMode: false }));
}

/** Only the time spent in waiting for the client counts as its silence, and not that spent in storing. */
async function* bodyOf(request: IncomingMessage): AsyncGenerator<Buffer> {
  const watch = () => setTimeout(() => request.destroy(), SILENCE);
  let timer = watch();
  try {
    // Left open on a refusal, so that the client hears of it.
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      clearTimeout(timer);
      yield chunk as Buffer;
      timer = watch();
    }
  } catch (cause) {
    throw new LocumError("INVALID", "The backup is cut short: its sender hung up or fell silent.", { cause });
  } finally {
    clearTimeout(timer);
  }
}

/** Node gives every request the same time to arrive, and a large restore needs more. It spares the sockets in the set. */
function exemptFromRequestTimeout(server: Server): WeakSet<Socket> {
  const exempt = new WeakSet<Socket>();
  const listeners = server.listeners("clientError") as ((error: Error, socket: Socket) => void)[];
  server.removeAllListeners("clientError").on("clientError", (error: NodeJS.ErrnoException, socket: Socket) => {
    if (error.code === "ERR_HTTP_REQUEST_TIMEOUT" && exempt.has(socket)) return;
    for (const listener of listeners) listener(error, socket);
  });
  return exempt;
}

export function serveBackups(app: FastifyInstance, prefix: string, engine: Engine): void {
  const restoring = exemptFromRequestTimeout(app.server);

  app.all(`${prefix}/backup`, sendBackup);

  app.all(`${prefix}/restore`, async (request) => {
    requireMethod(request, "POST");
    const { tenant, caller } = request.signedIn;
    if (caller.actor !== null || caller.user !== null) {
      throw new LocumError("FORBIDDEN", "Only the operator restores a tenant, and not while acting as someone.");
    }
    const { raw } = request;
    const { socket } = raw;
    const body = bodyOf(raw);
    restoring.add(socket);
    try {
      return { tenant: tenant.id, ...(await engine.restore(tenant.id, body)) };
    } finally {
      restoring.delete(socket);
      await body.return(undefined);
      raw.resume();
    }
  });
}
