import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A folder with these files, which is removed when the test ends. */
export function scratchFolder(files: Record<string, string | Buffer> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "locum-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export const scratchFile = (content: string | Buffer): string =>
  join(scratchFolder({ "file.yaml": content }), "file.yaml");

/** The faults that some work throws, each as `line:column message`. */
export async function faultsFrom(work: Promise<unknown>): Promise<string[]> {
  try {
    await work;
    return [];
  } catch (error) {
    if (!error.faults) throw error;
    return error.faults.map(({ line, column, message }) => `${line}:${column} ${message}`);
  }
}
