/* The console on Google Cloud's roles, 100,000 users and a tree of 5,000. Usage: node test/console/at-scale.js FOLDER [PICTURES] */
import assert from "node:assert/strict";
import { join } from "node:path";
import { launch, openTab } from "./browser.js";
import { serveLargeTenant, TOP_ROLE } from "./large-tenant.js";

/** A whole table would be far over each of these. */
const [MOST_BYTES, MOST_ELEMENTS] = [300_000, 2_500];

const [folder, pictures] = process.argv.slice(2);
if (!folder) {
  console.error("Give the folder that holds gcp/role-permissions.csv.gz.");
  process.exit(2);
}
const server = await serveLargeTenant(folder);
const browser = await launch();
const page = await openTab(browser, [server.url]);
page.setDefaultTimeout(60_000);

let answers = [];
page.on("requestfinished", (request) => {
  if (request.method() !== "POST") return;
  const name = JSON.parse(request.postData()).operationName;
  answers.push(request.sizes().then(({ responseBodySize: bytes }) => ({ name, bytes })));
});

const [table, faults] = [{}, []];
async function step(name, act, ...expected) {
  answers = [];
  const began = performance.now();
  await act();
  for (const text of expected)
    await page
      .getByText(text)
      .first()
      .waitFor()
      .catch(() => faults.push(`${name}: it never showed ${text}.`));
  await page.settled();
  const seconds = Number(((performance.now() - began) / 1000).toFixed(1));
  const [largest] = (await Promise.all(answers)).sort((a, b) => b.bytes - a.bytes);
  const elements = await page.locator("*").count();
  table[name] = { seconds, requests: answers.length, "largest, kB": Math.ceil((largest?.bytes ?? 0) / 1000), elements };
  if (pictures) await page.screenshot({ path: join(pictures, `${name.replace(/\W+/g, "-")}.png`) });
  for (const text of await page.getByRole("alert").allInnerTexts()) faults.push(`${name}: ${text}`);
  if (largest?.bytes > MOST_BYTES) faults.push(`${name}: ${largest.name} fetched ${largest.bytes} bytes.`);
  if (elements > MOST_ELEMENTS) faults.push(`${name}: the page has ${elements} elements.`);
}
const show = (name, view, ...expected) => step(name, () => page.show(view), ...expected);
const search = (label, text) => page.getByRole("searchbox", { name: label }).fill(text);

try {
  await page.goto(server.url);
  await page.getByLabel("Key", { exact: true }).fill(server.key);
  await page.press("Sign in with a key");
  await page.getByRole("button", { name: "Operator" }).click();
  await step("people", () => page.getByRole("menuitem", { name: "Switch person" }).click(), "Person 000010");
  await search("Search people", "Person 000000");
  await step("my access", () => page.getByRole("button", { name: "Person 000000" }).click(), "10 of 1,000");

  await show("delegate", "/delegate", TOP_ROLE);
  await step("delegate: who", () => page.pick("Who", "Person 099999"), "Person 099999 will have");
  await step("delegate: a part", () => page.getByLabel("Only a part of it").check(), "There are more");
  await page.getByLabel("Only a part of it").uncheck();
  await page.getByLabel("Set an allowance").check();
  await step("delegate: allowance", () => page.getByLabel("At most this many uses").fill("7"), "at most 7 uses");
  await step("templates: search", () => search("Search templates", "Template 000499"), "Template 000499");
  await step("template", () => page.getByRole("radio", { name: "Template 000499" }).click(), "As the template says");
  await step("template: who", () => page.pick("Who", "Person 099998"), "All its terms");
  await show("inbox", "/inbox", "wants to lend");

  await show("ask", "/ask");
  await step("ask: whom", () => page.pick("Whom to ask", "Person 009000"));
  await step("ask: what", () => page.pick("What you need", "lender"), "If Person 009000 agrees");

  await show("trees", "/tree", "15 of 5,");
  await show("tree", `/tree?${new URLSearchParams({ grant: server.root })}`, "997 more");
  assert.ok((await page.locator(".box").count()) < 30);
  await step("tree: fold", () => page.getByRole("button", { name: "1,000 below" }).click());
  assert.equal(await page.locator(".box").count(), 1);
  await page.getByRole("button", { name: "1,000 below" }).click();
  await step("tree: the rest", () => page.press("997 more"), "20 of 1,000");
  await search("Search these loans", "Person 000777");
  const found = page.getByRole("dialog").getByRole("listitem").filter({ hasText: "Person 000777" });
  await step("tree: one of them", () => found.getByRole("link").click(), "100 of 100");
  await page.press("Add to this loan");
  await step("tree: add to it", () => page.pick("More people", "Person 099997"), "Person 099997 will have");
  await page.press("Cancel");
  await show(
    "tree: preview",
    `/tree?${new URLSearchParams({ grant: server.root, try: "suspend" })}`,
    "Who would lose what (5,001)",
  );

  await show("why", "/why?user=u001500&permission=compute.instances.get", "Yes, Person 001500 can");
  await show("who can", "/why?ask=who&permission=compute.instances.get", "Show more");
  await show("what can", "/why?ask=what&user=u000000", "Show more");
  await show(
    "why, in the past",
    `/why?user=u001500&permission=compute.instances.get&at=${server.beforeLoans}`,
    "No, Person 001500 could not",
  );

  await show("roles", "/roles", "There are 2,43");
  await show("role", `/roles?${new URLSearchParams({ role: TOP_ROLE })}`, "The nearest 13 of");
  await show("group", "/roles?view=groups&group=everyone", "10 of 100,000");
  await show("findings", "/roles?view=findings", "Show more");

  for (const section of ["roles", "permissions", "users", "groups"])
    await show(`policy: ${section}`, `/policy?section=${section}`);
  await page.show(`/policy?${new URLSearchParams({ section: "delegationRules", search: "wide" })}`);
  await page.write("delegationRules: {}");
  await step("policy: review", () => page.press("Review changes"), "Whose access ends (5,000)");
  await page.press("Keep editing");
  await show("offboard", "/offboard");
  await step(
    "offboard: review",
    () => page.pick("Who is leaving", "Person 000001"),
    "All that they have lent will end",
  );
  await show("offboard: the top of the tree", "/offboard?user=u000000", /20 of 5,0\d\d/);
  await step("offboard: a successor", () => page.pick("Successor (optional)", "Person 099999"), "Loans that carry on");
  await show("log", "/log", "Show more");
  await step("log: export", () => page.press("Export as CSV"), /Exported 1,0\d\d events/);

  assert.deepEqual([...faults, ...page.mishaps], []);
  console.log("Every screen worked, and none fetched or drew a whole table.");
} finally {
  console.table(table);
  await browser.close();
  await server.close();
}
