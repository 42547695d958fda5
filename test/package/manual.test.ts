import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-files.js";
import { blocksOf, cleanEnvironment, follow } from "./pages.js";

// README.md and docs/installing.md install the package, so run.js follows those.

const inRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A project in which this clone stands for the installed package. */
function project() {
  const cwd = scratchFolder();
  const bin = join(cwd, "node_modules/.bin");
  mkdirSync(bin, { recursive: true });
  symlinkSync(inRoot(""), join(cwd, "node_modules/locum"));
  symlinkSync(inRoot("node_modules/graphql"), join(cwd, "node_modules/graphql"));
  writeFileSync(join(bin, "locum"), `#!/bin/sh\nexec node '${inRoot("dist/cli/main.js")}' "$@"\n`, { mode: 0o755 });
  return { cwd, env: { ...cleanEnvironment(), PATH: bin + delimiter + process.env.PATH } };
}

const pages = [
  "docs/client.md",
  "docs/importing.md",
  ...readdirSync(inRoot("docs/how-to")).map((name) => `docs/how-to/${name}`),
];

test.each(pages)("%s can be followed, and prints what it shows", { timeout: 180_000 }, async (page) => {
  const blocks = blocksOf(readFileSync(inRoot(page), "utf8"));
  expect(blocks.map(({ language }) => language)).toContain("sh");
  await follow(blocks, project());
});

test.each([
  ["a block that is no file", "```js\nconsole.log(1);\n```", /Nothing runs/],
  ["a block inside a list", "- Then:\n  ```js\n  console.log(1);\n  ```", /Nothing runs/],
  ["a file that nothing names", "```yaml\n# a.yaml\n```\n```sh\ntrue\n```", /Nothing runs/],
  ["a command that fails", "```sh\nfalse\ntrue\n```", /ended with 1/],
  ["output that differs", "```sh\necho a\n```\n```text\nb\n```", /strictly equal/],
])("a page fails for %s", async (_, page, message) => {
  await expect(follow(blocksOf(page), project())).rejects.toThrow(message);
});
