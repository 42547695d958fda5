import { parseEvents, YAMLException } from "js-yaml";
import type { InputPath } from "../../model/index.js";
import { FileFaults, placesIn, type Fault, type Place } from "../faults.js";
import { Composer, DEEPEST, Notes, type Container, type Offsets, type Step } from "./compose.js";
import { indentClosingBrackets, syntaxFaults } from "./syntax.js";
import { readText } from "./text.js";

/** A YAML 1.2 or JSON file. Its keys are text as they were written, and no two parts of its value are one object. */
export interface YamlFile {
  readonly value: unknown;
  /** Empty unless they were asked to be kept. Of a key given twice, `value` has the first. */
  readonly duplicates: readonly Fault[];
  /** The place of the longest part of the path that exists: a scalar's own, or else its key's. */
  locate(path: InputPath, part?: "key" | "value"): Place;
  /** How a member that was read as a number, a boolean or null was written. */
  spelling(container: object, step: Step): string | undefined;
}

export interface ReadOptions {
  /** Returns duplicate keys, if nothing else is wrong, so that the caller can report them with its own faults. */
  readonly keepDuplicates?: boolean;
}

/** @throws UnreadableFile, or FileFaults with every syntax error. */
export async function readYamlFile(file: string, { keepDuplicates }: ReadOptions = {}): Promise<YamlFile> {
  const yaml = await parseYaml(file, await readText(file));
  if (yaml.duplicates.length > 0 && !keepDuplicates) throw new FileFaults(yaml.duplicates);
  return yaml;
}

/**
 * With `several`, the value is the list of the text's documents.
 * @throws FileFaults with every syntax error.
 */
export async function parseYaml(
  file: string,
  text: string,
  { several = false, mayMend = true } = {},
): Promise<YamlFile> {
  const placeOf = placesIn(file, text);
  const faulty = (faults: Composer["faults"]) =>
    new FileFaults(faults.map(({ offset, message }) => ({ ...placeOf(offset), message })));

  const compose = (offsets?: Notes<Offsets>) => {
    const events = parseEvents(text, { maxDepth: DEEPEST });
    const composer = new Composer(text, events, (offset) => placeOf(offset).line, offsets);
    const root = composer.compose(several);
    if (composer.faults.length > composer.duplicates) throw faulty(composer.faults);
    if (root.value === undefined) throw faulty([{ offset: 0, message: "The file is empty." }]);
    return { root, spellings: composer.spellings, duplicates: faulty(composer.faults).faults };
  };
  let composed: ReturnType<typeof compose>;
  try {
    composed = compose();
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    if (mayMend && /[\]}]/.test(text.charAt(error.mark?.position ?? 0))) {
      return parseYaml(file, await indentClosingBrackets(text), { several, mayMend: false });
    }
    throw faulty(await syntaxFaults(text, error));
  }

  // Places are wanted only for faults, so they are worked out by reading again.
  let placed: typeof composed | undefined;
  const offsets = new Notes<Offsets>();
  return {
    value: composed.root.value,
    duplicates: composed.duplicates,
    spelling: (container, step) => composed.spellings.get(container, step),
    locate(path, part = "value") {
      placed ??= compose(offsets);
      let { value, offset } = placed.root;
      for (const wanted of path) {
        if (typeof value !== "object" || value === null) break;
        const step = stepInto(value, wanted);
        const member = step === undefined ? undefined : offsets.get(value, step);
        if (step === undefined || !member) break;
        offset = (part === "value" ? member.value : undefined) ?? member.key;
        value = (value as Container)[step];
      }
      return placeOf(offset);
    },
  };
}

/** Over GraphQL a position is text. And the model reads a map of conditions as a list, so one may stand for a key. */
function stepInto(container: object, step: Step): Step | undefined {
  if (Array.isArray(container)) return Number(step);
  return typeof step === "string" && Object.hasOwn(container, step) ? step : Object.keys(container)[Number(step)];
}
