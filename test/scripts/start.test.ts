import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, it, onTestFinished } from "vitest";

it("installs and builds only what is missing or stale, and passes on flags and the exit code", () => {
  const root = mkdtempSync(join(tmpdir(), "locum-test-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const write = (path: string, content: string | object) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), typeof content === "string" ? content : JSON.stringify(content));
  };
  const start = () =>
    spawnSync(process.execPath, [join(root, "scripts/start.js"), "--port", "0"], {
      encoding: "utf8",
      env: { ...process.env, NODE_ENV: "production" },
    });

  // A tiny project whose build needs a development dependency, which is a folder so that no registry is asked.
  cpSync(new URL("../../scripts", import.meta.url), join(root, "scripts"), { recursive: true });
  const {
    engines,
    scripts: { prepare },
  } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const devDependencies = { tool: "file:tool" };
  const scripts = { prepare, build: "node node_modules/tool" };
  write("package.json", { type: "module", engines, devDependencies, scripts });
  write("package-lock.json", {
    lockfileVersion: 3,
    packages: {
      "": { devDependencies },
      "node_modules/tool": { resolved: "tool", link: true },
      tool: { version: "1.0.0", dev: true },
    },
  });
  write("tool/package.json", { name: "tool", version: "1.0.0" });
  write("tool/index.js", 'require("fs").cpSync("src", "dist", { recursive: true });');
  write("src/cli/main.js", "console.log(process.argv.slice(2).join()); process.exitCode = 3;");

  const first = start();
  expect(first).toMatchObject({ status: 3, stdout: "dev,--port,0\n" });
  expect(first.stderr.match(/^\w+ Locum/gm)).toEqual(["Installing Locum", "Building Locum"]);
  expect(start()).toMatchObject({ status: 3, stderr: "" });
  write("src/cli/main.js", "console.log('changed');");
  expect(start()).toMatchObject({ status: 0, stdout: "changed\n", stderr: "Building Locum...\n" });
  rmSync(join(root, "dist"), { recursive: true });
  write("tool/index.js", "process.exit(1);");
  expect(start()).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("Building failed") });
});
