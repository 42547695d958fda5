import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { expect, inject, it, onTestFinished } from "vitest";
import { launch } from "../console/browser.js";
import { serveOffice } from "../support/http.js";

/** An empty page, and the built client's modules as they are. */
async function servePage() {
  const server = createServer(async ({ url }, response) => {
    const name = /^\/([\w-]+\.js)$/.exec(url)?.[1];
    response.setHeader("content-type", name ? "text/javascript" : "text/html");
    response.end(name ? await readFile(new URL(`../../dist/client/${name}`, import.meta.url)) : "<!doctype html>");
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

it.skipIf(!inject("chromium"))("the client works in a page of a listed origin, and in no other", async () => {
  const [listed, unlisted] = [await servePage(), await servePage()];
  const office = await serveOffice({}, { corsOrigins: [listed] });
  onTestFinished(() => office.close());
  const browser = await launch(inject("chromium"));
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const key = (await office.keyOf("ana")).authorization.replace("Bearer ", "");
  // As text, since vitest would rewrite the import.
  const program = `import("/index.js").then(async ({ createClient }) => {
    const { me, can } = createClient(${JSON.stringify({ url: office.server.url, key })});
    const codeOf = (error) => error.code;
    const ok = await me.delegate({ to: [{ user: "eve" }], roles: ["clerk"] }).then(({ ok }) => ok, codeOf);
    const answers = await Promise.all([can("ana", "read"), can("ana", "pay")].map((each) => each.catch(codeOf)));
    return [ok, ...answers, await can("eve", "read").catch(codeOf)];
  })`;

  await page.goto(listed);
  expect(await page.evaluate(program)).toEqual([true, true, false, "FORBIDDEN"]);
  const fields = office.lines.flatMap((line) => JSON.parse(line).fields ?? []);
  expect(fields).toEqual(["delegate", "checkAll", "checkAll"]);

  await page.goto(unlisted);
  expect(await page.evaluate(program)).toEqual(["OUTCOME_UNKNOWN", "UNAVAILABLE", "UNAVAILABLE", "UNAVAILABLE"]);
});
