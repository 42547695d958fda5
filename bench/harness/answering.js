// Loaded into each Node process that is measured, a server too, to answer the benchmark's calls. See workers.js.
import { Session } from "node:inspector/promises";

let session;

export const methods = {
  /** Over all its threads. */
  cpuMs() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  },
  /** In megabytes. */
  memory({ collect = false } = {}) {
    if (collect) globalThis.gc();
    const { rss, heapUsed, external } = process.memoryUsage();
    return {
      resident: rss / 1e6,
      heap: (heapUsed + external) / 1e6,
      peak: (process.resourceUsage().maxRSS * 1024) / 1e6,
    };
  },
  async startProfile() {
    (session = new Session()).connect();
    await session.post("Profiler.enable");
    await session.post("Profiler.start");
  },
  async stopProfile() {
    const { profile } = await session.post("Profiler.stop");
    session.disconnect();
    return profile;
  },
};

process.on("message", async ({ id, method, args }) => process.send({ id, result: await methods[method](...args) }));
process.on("disconnect", () => process.exit());
// A server that stops, or fails to start, must still be able to end.
process.channel.unref();
