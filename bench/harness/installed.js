import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { inBench } from "./workers.js";

/** Of a package of bench/package.json; undefined if it is not installed. */
export function versionOf(name) {
  const manifest = inBench(`node_modules/${name}/package.json`);
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")).version : undefined;
}

export const skipped = (name, remedy) => `Skipped ${name}, which is not installed. To install it: ${remedy}`;

/** On the PATH, where `go install` puts programs, or in one of these folders. */
export function findProgram(name, folders = []) {
  const { PATH = "", GOBIN, GOPATH = join(homedir(), "go") } = process.env;
  return [...PATH.split(delimiter), GOBIN ?? join(GOPATH, "bin"), ...folders]
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}
