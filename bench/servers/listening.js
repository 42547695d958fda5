import { once } from "node:events";
import { connect, createServer } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { startNode } from "../harness/workers.js";

export const LOOPBACK = "127.0.0.1";
const MS_TO_START = 120_000;

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Tries until `attempt` does not throw. */
export async function untilReady(name, child, attempt) {
  for (const deadline = performance.now() + MS_TO_START; ; await sleep(100)) {
    try {
      return await attempt();
    } catch (cause) {
      const hasEnded = child.exitCode !== null || child.signalCode !== null;
      if (hasEnded || performance.now() > deadline) throw new Error(`${name} did not start.`, { cause });
    }
  }
}

export function untilListening(name, child, port) {
  return untilReady(name, child, () => {
    const socket = connect(port, LOOPBACK);
    return once(socket, "connect").finally(() => socket.destroy());
  });
}

/** The address in the line with which Locum's commands say that they are ready. */
export function announced(name, child) {
  return new Promise((resolve, reject) => {
    child.on("exit", () => reject(new Error(`${name} did not start.`)));
    createInterface(child.stdout).on("line", (line) => {
      const [, address] = / is ready at (\S+)/.exec(line) ?? [];
      if (address) resolve(address);
    });
  });
}

/** A Node program that is told its port. */
export async function startNodeServer(name, argsOf, options) {
  const [port] = await freePorts(1);
  const server = startNode(name, argsOf(`${port}`), { stdout: "ignore", ...options });
  await untilListening(name, server.child, port);
  return { ...server, name, origin: `http://${LOOPBACK}:${port}` };
}
