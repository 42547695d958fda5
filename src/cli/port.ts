import { once } from "node:events";
import { createServer } from "node:net";
import { CannotRun } from "./cannot-run.js";

const CAUSES = new Map([
  ["EADDRINUSE", "the port is in use. Stop what uses it, or give another --port"],
  ["EACCES", "permission is denied. Give another --port"],
  ["EADDRNOTAVAIL", "this machine has no such address. Give another --host"],
]);

/** Why nothing can listen there, if nothing can. */
export async function portFault(host: string, port: number): Promise<string | undefined> {
  const server = createServer((socket) => socket.destroy());
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    return `Cannot listen on ${host} port ${port}: ${CAUSES.get(code) ?? message}.`;
  }
  await once(server.close(), "close");
  return undefined;
}

/** Asked before anything slow is started, and before anything is written. */
export async function refuseBusyPort(host: string, port: number): Promise<void> {
  const fault = await portFault(host, port);
  if (fault !== undefined) throw new CannotRun(fault);
}
