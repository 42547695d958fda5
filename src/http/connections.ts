import type { Server } from "node:http";
import type { Socket } from "node:net";

/** Milliseconds between looks for connections that have nothing more to do. */
const LOOK = 100;

/** Gives the way to stop listening, which waits so many milliseconds for the requests under way, and for nothing else. */
export function closerOf(server: Server): (timeout: number) => Promise<void> {
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => {
    sockets.add(socket.on("close", () => sockets.delete(socket)));
  });
  return async (timeout) => {
    // Node looks only once, and takes a connection that has never spoken for a busy one.
    const looking = setInterval(() => {
      server.closeIdleConnections();
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    }, LOOK);
    const deadline = setTimeout(() => {
      server.closeAllConnections();
    }, timeout);
    await new Promise((resolve) => server.close(resolve));
    clearInterval(looking);
    clearTimeout(deadline);
  };
}
