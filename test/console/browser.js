/* global document, window */
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const WIDE = { width: 1440, height: 900 };
export const NARROW = { width: 390, height: 844 };

function isProgram(file) {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The path of a Chromium that is installed, if there is one. None is ever downloaded. */
export function findChromium({ LOCUM_TEST_CHROMIUM: given, PATH = "" } = process.env) {
  if (given) return given === "off" ? undefined : given;
  const names = ["chromium", "chromium-browser", "google-chrome"];
  return names.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name))).find(isProgram);
}

export async function launch(executablePath = findChromium()) {
  if (!executablePath) throw new Error("There is no Chromium on the PATH. Install it, or set LOCUM_TEST_CHROMIUM.");
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath });
}

/**
 * A tab in a profile of its own. `mishaps` gathers what no page may ever do: throw, break its content security policy,
 * open a dialog, or call another origin than those given.
 */
export async function openTab(browser, origins, options = {}) {
  const context = await browser.newContext({
    viewport: WIDE,
    locale: "en-GB",
    timezoneId: "Europe/Berlin",
    ...options,
  });
  const page = await context.newPage();
  page.setDefaultTimeout(20_000);
  const mishaps = [];
  const awaited = new Set();
  await page.exposeFunction("tellViolation", (text) => mishaps.push(text));
  await page.addInitScript(() =>
    document.addEventListener("securitypolicyviolation", ({ violatedDirective, blockedURI, sample }) =>
      window.tellViolation(`${violatedDirective}: ${blockedURI} ${sample}`),
    ),
  );
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on("dialog", (dialog) => (mishaps.push(`a dialog: ${dialog.message()}`), dialog.dismiss()));
  page.on("request", (request) => {
    if (!origins.includes(new URL(request.url()).origin)) mishaps.push(`a request to ${request.url()}`);
    if (!request.postData()?.includes('"subscription ')) awaited.add(request);
  });
  for (const event of ["requestfinished", "requestfailed"]) page.on(event, (request) => awaited.delete(request));
  // What the page before was waiting for is never reported as ended.
  page.on("domcontentloaded", () => awaited.clear());

  return Object.assign(page, {
    mishaps,
    /** Waits until the screen has all that it asked for. */
    async settled(pause = 30) {
      await page.locator("h1").waitFor();
      const deadline = performance.now() + 60_000;
      for (let calm = 0; calm < 2;) {
        if (performance.now() > deadline) throw new Error(`${page.url()} never finished loading.`);
        await sleep(pause);
        calm = awaited.size === 0 && (await page.locator(".loading, [aria-busy=true]").count()) === 0 ? calm + 1 : 0;
      }
    },
    /** Goes to a view, with nothing left over from the one before. */
    async show(view) {
      await page.evaluate(() => (window.location.hash = "/nowhere"));
      await page.getByRole("heading", { name: "No such page" }).waitFor();
      await page.evaluate((hash) => (window.location.hash = hash), view);
      await page.getByRole("heading", { name: "No such page" }).waitFor({ state: "detached" });
      await page.settled();
    },
    async pick(label, typed, option = typed) {
      const field = page.getByRole("combobox", { name: label, exact: true });
      // A scroll closes the list, so it has to be over first.
      await field.click();
      await field.fill(typed);
      await page.getByRole("option", { name: option }).first().click();
    },
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    /** Takes the place of all the text in the policy editor. */
    async write(text) {
      await page.getByRole("textbox", { name: "The policy, in YAML" }).press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
  });
}
