import { Pool } from "undici";

/**
 * Keeps every connection busy for a while. Each answer must be `expected`, to the byte. The bodies differ in an unused
 * operation name, one for each connection, since a gateway may answer identical requests in flight with one execution.
 */
export async function load({ origin, headers, expected, cpuMs, name }, query, { connections, seconds }) {
  const pool = new Pool(origin, { connections });
  const cpuBefore = await cpuMs();
  const start = performance.now();
  let requests = 0;
  async function keepAsking(_, connection) {
    const body = JSON.stringify({ query: `query Connection${connection} ${query}` });
    while (performance.now() < start + seconds * 1000) {
      const response = await pool.request({ method: "POST", path: "/graphql", headers, body });
      const text = await response.body.text();
      if (text !== expected) throw new Error(`Under load, ${name} answered ${response.statusCode} ${text}`);
      requests += 1;
    }
  }
  await Promise.all(Array.from({ length: connections }, keepAsking));
  const elapsed = (performance.now() - start) / 1000;
  const cpu = (await cpuMs()) - cpuBefore;
  await pool.close();
  return { requests, perSecond: requests / elapsed, cpuMs: cpu / requests };
}
