import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { tracesAskedFor } from "../../src/cli/traces.js";
import { example, OPERATOR_KEY, started } from "../support/command.js";
import { LINK, startSubgraph } from "../support/subgraph.js";

/** The fields of a protobuf message that have this number and a length. */
function fields(bytes: Buffer, wanted: number): Buffer[] {
  const found: Buffer[] = [];
  let at = 0;
  function varint() {
    let value = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) value += ((byte = bytes[at++]) & 127) * scale;
    return value;
  }
  while (at < bytes.length) {
    const tag = varint();
    const length = { 0: () => (varint(), 0), 1: () => 8, 2: varint, 5: () => 4 }[tag & 7]();
    if (tag === wanted * 8 + 2) found.push(bytes.subarray(at, at + length));
    at += length;
  }
  return found;
}

function spansIn(request: Buffer) {
  const spans = fields(request, 1).flatMap((resource) => fields(resource, 2).flatMap((scope) => fields(scope, 2)));
  return spans.map((span) => {
    const [trace, id, parent] = [1, 2, 4].map((number) => fields(span, number)[0]?.toString("hex"));
    const attributes = fields(span, 9).map((pair) =>
      [fields(pair, 1)[0], fields(fields(pair, 2)[0], 1)[0]].map(String),
    );
    return { name: String(fields(span, 5)[0]), trace, id, parent, ...Object.fromEntries(attributes) };
  });
}

async function startCollector() {
  const received = [];
  const server = createServer(async (request, response) => {
    received.push({ url: request.url, team: request.headers["x-team"], body: await buffer(request) });
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, received };
}

test("a gateway goes on with its caller's trace, through writes and subgraphs, and sends the last spans as it stops", async () => {
  const collector = await startCollector();
  const books = await startSubgraph(`${LINK} type Query { total: Int }`, { total: 7 });
  onTestFinished(() => books.close());
  const env = {
    LOCUM_OPERATOR_KEY: OPERATOR_KEY,
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    OTEL_EXPORTER_OTLP_HEADERS: "x-team=access",
    OTEL_SERVICE_NAME: "front-door",
  };
  const args = ["gateway", "--memory", "--policy", example("policy.yaml"), "--subgraph", `books=${books.url}`];
  const gateway = await started(args, { env });
  onTestFinished(async () => void (await gateway.stop()));
  const [read, written, unsampled, parent] = ["a".repeat(32), "b".repeat(32), "c".repeat(32), "d".repeat(16)];
  const ask = (traceparent, query) =>
    fetch(`${gateway.url}/graphql`, {
      method: "POST",
      headers: { authorization: `Bearer ${OPERATOR_KEY}`, "content-type": "application/json", traceparent },
      body: JSON.stringify({ query }),
    }).then((response) => response.json());
  expect(await ask(`00-${read}-${parent}-01`, "{ total }")).toEqual({ data: { total: 7 } });
  await ask(`00-${written}-${parent}-01`, 'mutation { locumPutUser(input: { id: "private" }) { ok } }');
  await ask(`00-${unsampled}-${parent}-00`, "{ total }");
  await ask("nonsense", "{ total }");
  await fetch(`${gateway.url}/readyz`);
  const { status, stderr } = await gateway.stop();

  expect([status, collector.received[0]]).toMatchObject([0, { url: "/v1/traces", team: "access" }]);
  const spans = collector.received.flatMap(({ body }) => spansIn(body));
  const of = (id) => spans.filter(({ trace }) => trace === id);
  const [, call, request] = of(read);
  expect(of(read)).toMatchObject([
    { name: "sign-in", parent: request.id },
    { name: "subgraph books", parent: request.id },
    { name: "POST /graphql", parent, "locum.tenant": "default" },
  ]);
  expect(of(written).map(({ name }) => name)).toEqual(["sign-in", "write putUser", "POST /graphql"]);
  expect([of(unsampled), spans.length]).toEqual([[], 9]);
  expect(books.requests.map(({ headers }) => headers.traceparent).slice(0, 2)).toEqual([
    `00-${read}-${call.id}-01`,
    expect.stringMatching(`^00-${unsampled}-\\w+-00$`),
  ]);
  expect(stderr).toContain(`"traceId":"${read}"`);
  const sent = Buffer.concat(collector.received.map(({ body }) => body)).toString("latin1");
  expect(["front-door", "private", OPERATOR_KEY].map((text) => sent.includes(text))).toEqual([true, false, false]);
});

const COLLECTOR = { OTEL_EXPORTER_OTLP_ENDPOINT: "http://collector.example:4318" };
const fault = (name) => ({ fault: expect.stringContaining(name) });

test.each([
  [{}, false],
  [{ OTEL_SERVICE_NAME: "locum", OTEL_EXPORTER_OTLP_ENDPOINT: " " }, false],
  [COLLECTOR, true],
  [{ OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: "https://collector.example/spans" }, true],
  [{ OTEL_TRACES_EXPORTER: "OTLP" }, true],
  [{ ...COLLECTOR, OTEL_SDK_DISABLED: "True" }, false],
  [{ ...COLLECTOR, OTEL_TRACES_EXPORTER: "none" }, false],
  [{ ...COLLECTOR, OTEL_TRACES_EXPORTER: "zipkin" }, fault("OTEL_TRACES_EXPORTER")],
  [{ ...COLLECTOR, OTEL_EXPORTER_OTLP_PROTOCOL: "grpc" }, fault("http/protobuf")],
  [{ ...COLLECTOR, OTEL_EXPORTER_OTLP_PROTOCOL: "grpc", OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: "http/protobuf" }, true],
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: "collector.example:4318" }, fault("OTEL_EXPORTER_OTLP_ENDPOINT")],
])("whether %j asks for traces", (env, asked) => {
  expect(tracesAskedFor(env)).toEqual(asked);
});
