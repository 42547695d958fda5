import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { onTestFinished } from "vitest";
import { neo4j } from "./neo4j.js";

/** Bolt's COMMIT, whole: a chunk of two bytes, an empty structure with its tag, and the end of the message. */
const COMMIT = Buffer.from([0x00, 0x02, 0xb0, 0x12, 0x00, 0x00]);

/** A TCP proxy on loopback in front of the run's Neo4j, which a test can make misbehave. */
export async function proxyToNeo4j() {
  const target = new URL(neo4j!.uri);
  const sockets = new Set<Socket>();
  let state: "up" | "down" | "frozen" = "up";
  let trap: { lose: "request" | "reply"; thenDown: boolean } | undefined;

  const cutAll = () => sockets.forEach((socket) => socket.destroy());
  const server = createServer((client) => {
    if (state === "down") return void client.destroy();
    const upstream = connect(Number(target.port), target.hostname);
    let losing: typeof trap;
    const spring = ({ thenDown }: NonNullable<typeof trap>) => {
      proxy.sprung++;
      if (thenDown) proxy.down();
      client.destroy();
    };
    for (const [socket, other] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(socket.setNoDelay());
      socket.on("error", () => socket.destroy());
      socket.on("close", () => {
        sockets.delete(socket);
        other.destroy();
      });
    }
    client.on("data", (data: Buffer) => {
      if (state === "frozen") return;
      if (trap && data.includes(COMMIT)) [losing, trap] = [trap, undefined];
      if (losing?.lose === "request") spring(losing);
      else upstream.write(data);
    });
    upstream.on("data", (data) => {
      if (losing) spring(losing);
      else if (state !== "frozen") client.write(data);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    cutAll();
  });

  const proxy = {
    settings: { ...neo4j!, uri: `bolt://127.0.0.1:${(server.address() as AddressInfo).port}` },
    /** How many commits it has interfered with. */
    sprung: 0,
    /** Cuts the next connection that commits: before Neo4j hears of it, or once Neo4j has answered. */
    loseCommit(lose: "request" | "reply", { thenDown = false } = {}) {
      trap = { lose, thenDown };
    },
    down() {
      state = "down";
      cutAll();
    },
    /** Keeps connections open, and passes nothing on. */
    freeze() {
      state = "frozen";
    },
    up() {
      if (state === "frozen") cutAll();
      state = "up";
    },
  };
  return proxy;
}
