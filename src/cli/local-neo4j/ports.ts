import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";
import { CannotRun } from "../cannot-run.js";

export const LOOPBACK = "127.0.0.1";

export interface Ports {
  bolt: number;
  http: number;
}

/** Checks that both ports are free, and picks one for each 0. Neo4j would notice a busy one only after booting. */
export async function freePorts({ bolt, http }: Ports): Promise<Ports> {
  if (bolt !== 0 && bolt === http) throw new CannotRun(`Neo4j needs two ports, but both are set to ${bolt}.`);
  const held: Server[] = [];
  const hold = async (port: number, purpose: string) => {
    const server = createServer((socket) => socket.destroy());
    try {
      await once(server.listen(port, LOOPBACK), "listening");
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const why = code === "EADDRINUSE" ? "is in use" : `cannot be used (${message})`;
      throw new CannotRun(`Port ${port}, wanted for ${purpose}, ${why}.`);
    }
    held.push(server);
    return (server.address() as AddressInfo).port;
  };
  try {
    return { bolt: await hold(bolt, "Neo4j"), http: await hold(http, "Neo4j Browser") };
  } finally {
    await Promise.all(held.map((server) => once(server.close(), "close")));
  }
}
