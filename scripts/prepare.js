// Runs before anything is installed, so it may import only Node's own modules.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const inRoot = (...parts) => join(root, ...parts);
const readJson = (...parts) => JSON.parse(readFileSync(inRoot(...parts), "utf8"));
const BUILD_STAMP = inRoot("node_modules", ".cache", "locum", "built");

/** Installs and builds whatever is missing or stale. */
export function prepare() {
  refuseOldNode();
  if (!isInstalled()) npm("Installing", "ci", "--include=dev", "--no-audit", "--no-fund");
  build();
}

export function build() {
  const sources = fingerprint("src", "schema", "cypher/browser", "tsconfig.json", "package.json", "package-lock.json");
  if (existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, "utf8") === sources + fingerprint("dist")) return;
  // What a deleted source left behind would otherwise be packed.
  rmSync(inRoot("dist"), { recursive: true, force: true });
  npm("Building", "run", "--silent", "build");
  mkdirSync(dirname(BUILD_STAMP), { recursive: true });
  writeFileSync(BUILD_STAMP, sources + fingerprint("dist"));
}

/** Runs a program as `node FILE ...args` would, but in this process, so that signals and the exit code are its own. */
export async function become(file, args) {
  if (process.env.npm_lifecycle_event) endWithParent();
  process.argv = [process.execPath, inRoot(file), ...args];
  await import(pathToFileURL(inRoot(file)).href);
}

/** npm passes a signal to the shell that it runs us in, and some shells die of it without passing it on. */
function endWithParent() {
  const parent = process.ppid;
  const watch = () => {
    if (process.ppid === parent) setTimeout(watch, 200).unref();
    else process.kill(process.pid, "SIGTERM");
  };
  watch();
}

function refuseOldNode() {
  const oldest = readJson("package.json").engines.node.replace(">=", "");
  if (process.versions.node.localeCompare(oldest, "en", { numeric: true }) >= 0) return;
  fail(`Locum needs Node ${oldest} or later, and this is Node ${process.versions.node}.`);
}

/** Whether the npm that runs us is installing this clone's own dependencies, so that we must not start another. */
export function isBeingInstalled() {
  const { npm_command: command, npm_config_local_prefix: project, npm_config_global: isGlobal } = process.env;
  if (command === "pack" || isGlobal === "true" || !project) return false;
  return realpathSync(project) === realpathSync(root);
}

export function isInstalled() {
  // npm writes this file last, so an interrupted install lacks it.
  if (!existsSync(inRoot("node_modules", ".package-lock.json"))) return false;
  return Object.entries(readJson("package-lock.json").packages).every(([path, wanted]) => {
    if (path === "") return true;
    if (!existsSync(inRoot(path, "package.json"))) return wanted.optional === true;
    return wanted.link || readJson(path, "package.json").version.replace(/^v/, "") === wanted.version;
  });
}

function fingerprint(...paths) {
  const hash = createHash("sha256");
  const add = (path) => {
    const stat = statSync(inRoot(path), { throwIfNoEntry: false });
    if (stat?.isDirectory()) for (const name of readdirSync(inRoot(path)).sort()) add(join(path, name));
    else if (stat) hash.update(`${path}\0${stat.size}\0`).update(readFileSync(inRoot(path)));
  };
  paths.forEach(add);
  return hash.digest("hex");
}

function npm(doing, ...args) {
  console.error(`${doing} Locum...`);
  // Standard output is kept for the program that runs afterwards.
  const options = { cwd: root, stdio: ["ignore", 2, 2], shell: process.platform === "win32" };
  // These would be inherited from `npm install --global` and `npm pack --dry-run`.
  const { status, error } = spawnSync("npm", [...args, "--global=false", "--dry-run=false"], options);
  if (status !== 0) fail(`${doing} failed: ${error?.message ?? `see what "npm ${args.join(" ")}" printed above.`}`);
}

function fail(message) {
  console.error(message);
  process.exit(2);
}
