import { isObject, type InputPath } from "../model/index.js";
import { inOrder, type Fault, type Place } from "./faults.js";
import type { Container } from "./yaml/compose.js";
import { readYamlFile, type ReadOptions, type YamlFile } from "./yaml/file.js";

export interface PolicyFile {
  readonly document: unknown;
  /** Empty unless they were asked to be kept. A policy that has any must not be applied. */
  readonly duplicates: readonly Fault[];
  /** What is allowed in YAML and probably not meant. */
  readonly warnings: readonly Fault[];
  /** The place of a refusal's path, which begins with `document`. */
  locate(path: InputPath, part?: "key" | "value"): Place;
}

/** @throws UnreadableFile, or FileFaults with every syntax error. */
export async function readPolicyFile(file: string, options?: ReadOptions): Promise<PolicyFile> {
  const yaml = await readYamlFile(file, options);
  return policyIn(yaml, yaml.value, []);
}

/** The policy that stands at a path of a file. */
export function policyIn(yaml: YamlFile, document: unknown, at: InputPath): PolicyFile {
  const warnings: Fault[] = [];
  for (const [section, entries] of isObject(document) ? Object.entries(document) : []) {
    if (!isObject(entries)) continue;
    for (const [id, entry] of Object.entries(entries)) {
      if (isObject(entry)) restoreText(yaml, entry, false);
      if (yaml.spelling(entries, id) !== "") continue;
      const message = `${JSON.stringify(id)} has no value, which removes it. Write {} to keep it, or null to say so.`;
      warnings.push({ ...yaml.locate([...at, section, id]), message });
    }
  }
  return {
    document,
    duplicates: yaml.duplicates,
    warnings,
    locate: (path, part) => yaml.locate([...at, ...(path[0] === "document" ? path.slice(1) : path)], part),
  };
}

/** The keys of an entry that take a number or a boolean. Any other scalar outside `attrs` is text. */
const NOT_TEXT = new Set(
  (
    "acceptance acrossScopes amount attrs blocks concurrent cost count coveringScope delegable disabled " +
    "everything fromActive furtherSteps inScope juniorOpen max maxActivations maxDepth maxOpen maxWidth min " +
    "minTrust mobile requestable requireReason seniorOpen splice trust uses whole"
  ).split(" "),
);

const KEYED_BY_ID = new Set<string | number>(["conditional", "obligations", "allOf", "oneOf"]);

/** Gives back its spelling to an id such as 007 or 1e3, which YAML has read as a number. */
function restoreText(yaml: YamlFile, container: object, keysAreIds: boolean): void {
  const members = container as Container;
  for (const step of Array.isArray(container) ? container.keys() : Object.keys(container)) {
    if (!keysAreIds && typeof step === "string" && NOT_TEXT.has(step)) continue;
    const value = members[step];
    if (typeof value === "number" || typeof value === "boolean") members[step] = yaml.spelling(container, step);
    else if (typeof value === "object" && value !== null) restoreText(yaml, value, KEYED_BY_ID.has(step));
  }
}

/** Each refusal at its place in the file, among its duplicate keys. One about the whole policy is put at its top. */
export function faultsOf(
  policy: PolicyFile,
  refusals: readonly { code: string; message: string; path?: InputPath | null }[],
): Fault[] {
  const faults = refusals.map(({ code, message, path }) => {
    // A path cannot tell a key from its value, and only this fault is in the key.
    const part = message.includes("has an unknown key") ? "key" : "value";
    return { ...policy.locate(path ?? [], part), message: `${message} (${code})` };
  });
  return inOrder([...policy.duplicates, ...faults]);
}
