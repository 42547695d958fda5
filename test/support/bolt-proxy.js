import { once } from "node:events";
import { connect, createServer } from "node:net";

/** Bolt's COMMIT, whole: a chunk of two bytes, an empty structure with its tag, and the end of the message. */
const COMMIT = Buffer.from([0x00, 0x02, 0xb0, 0x12, 0x00, 0x00]);

/** A property of every event, as the key of a map among a statement's parameters. */
const EVENT = Buffer.from("\x8binputChunks", "latin1");

/** What the driver sends at each moment of a write at which it can be caught. At all three it has the lock. */
const SIGNS = { statements: EVENT, commit: COMMIT, reply: COMMIT };

const isKeepAlive = (data) => data.every((byte) => byte === 0);

/** One direction of a connection. What is held back, its end included, arrives later and in order. */
function flowTo(socket, isFrozen) {
  const waiting = [];
  return {
    held: false,
    send(data) {
      waiting.push(data);
      this.flush();
    },
    flush() {
      if (this.held || isFrozen()) return;
      for (const data of waiting.splice(0)) {
        if (data === null) socket.destroySoon();
        else if (socket.writable) socket.write(data);
      }
    },
  };
}

/** A TCP proxy on loopback, which can be made to misbehave. `target` gives Neo4j's address, or nothing while it is down. */
export async function startBoltProxy(target) {
  const links = new Set();
  let state = "up";
  let trap;

  const cutAll = () => links.forEach((link) => link.cut());
  const server = createServer((client) => {
    if (state === "down" || !target()) return void client.destroy();
    const { port, hostname } = new URL(target());
    const upstream = connect(Number(port), hostname);
    const [out, back] = [upstream, client].map((socket) => flowTo(socket, () => state === "frozen"));
    const link = {
      flush: () => [out, back].forEach((flow) => flow.flush()),
      pass() {
        out.held = back.held = false;
        link.flush();
      },
      hold: () => (out.held = back.held = true),
      cut: () => [client, upstream].forEach((socket) => socket.destroy()),
      /** The server sees its connection break, and Neo4j does not. */
      abandon: () => client.destroy(),
    };
    links.add(link);
    for (const [socket, flow] of [
      [client, out],
      [upstream, back],
    ]) {
      socket.setNoDelay().on("error", () => socket.destroy());
      socket.on("close", () => {
        flow.send(null);
        if (client.destroyed && upstream.destroyed) links.delete(link);
      });
    }

    let onReply;
    client.on("data", (data) => {
      if (trap && state === "up" && data.includes(SIGNS[trap.moment])) {
        if (trap.moment === "reply") onReply = trap.spring;
        else {
          out.held = true;
          trap.spring(link);
        }
        trap = undefined;
      }
      out.send(data);
    });
    upstream.on("data", (data) => {
      if (onReply && !isKeepAlive(data)) {
        back.held = true;
        onReply(link);
        onReply = undefined;
      }
      back.send(data);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const proxy = {
    uri: `bolt://127.0.0.1:${server.address().port}`,
    /**
     * Holds up the next write: before its `statements` reach Neo4j, before its `commit` does, or before the `reply` to
     * that gets back. Gives its connection, to be passed on or cut.
     */
    intercept: (moment) => new Promise((spring) => (trap = { moment, spring })),
    down() {
      state = "down";
      cutAll();
    },
    /** Keeps connections open, and passes nothing on. */
    freeze() {
      state = "frozen";
    },
    /** The open connections fall silent for good, as when a firewall forgets them. New ones work. Says how many. */
    forget() {
      links.forEach((link) => link.hold());
      return links.size;
    },
    /** Delivers, late, all that was sent while it was frozen. */
    thaw() {
      state = "up";
      links.forEach((link) => link.flush());
    },
    up() {
      if (state === "frozen") cutAll();
      state = "up";
    },
    close() {
      server.close();
      cutAll();
    },
  };
  return proxy;
}
