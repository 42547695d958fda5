/* Pictures every view of the console, wide and narrow, light and dark. Usage: node test/console/screenshots.js FOLDER [VIEW...] */
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { pino } from "pino";
import { fillWithExample } from "../../dist/cli/example.js";
import { DEFAULT_TENANT, openEngine } from "../../dist/engine/index.js";
import { startServer } from "../../dist/http/index.js";
import { launch, NARROW, openTab, WIDE } from "./browser.js";
import { VIEWS } from "./views.js";

const [folder, ...wanted] = process.argv.slice(2);
if (!folder) {
  console.error("Give a folder for the pictures.");
  process.exit(2);
}
const isWanted = (name) => wanted.length === 0 || wanted.includes(name);

const engine = await openEngine();
const tenant = await engine.tenant(DEFAULT_TENANT);
await fillWithExample(tenant);
const operatorKey = randomUUID();
const server = await startServer({
  engine,
  host: "127.0.0.1",
  port: 0,
  operatorKey,
  isTryOut: true,
  log: pino({ level: "error" }),
});
const browser = await launch();
const page = await openTab(browser, [server.url]);

async function picture(name) {
  if (!isWanted(name)) return;
  for (const [size, viewport] of Object.entries({ narrow: NARROW, wide: WIDE })) {
    await page.setViewportSize(viewport);
    await page.settled(100);
    const fullPage = (await page.getByRole("dialog").count()) === 0;
    await page.evaluate("scrollTo(0, 0)");
    for (const colorScheme of ["dark", "light"]) {
      await page.emulateMedia({ colorScheme });
      await page.screenshot({ path: join(folder, `${name}-${size}-${colorScheme}.png`), fullPage });
    }
  }
}

try {
  await page.goto(server.url);
  await picture("sign-in");
  await page.goto(`${server.url}/#key=${operatorKey}`);
  await picture("people");
  for (const { name, as, at, then } of VIEWS.filter((view) => isWanted(view.name))) {
    await page.goto(`${server.url}/#key=${operatorKey}`);
    await page.getByRole("button", { name: tenant.snapshot().state.users.get(as).name }).click();
    await page.getByRole("heading", { name: "My access" }).waitFor();
    await page.show(at);
    await then?.(page);
    await picture(name);
  }
} finally {
  if (page.mishaps.length > 0) console.error(page.mishaps);
  await browser.close();
  await server.close();
  await engine.close();
}
