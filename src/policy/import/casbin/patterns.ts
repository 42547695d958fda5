import { compilePattern } from "../../../model/index.js";

/** The names that one of Casbin's matching functions accepts for some text. */
export interface Pattern {
  /** Those that it spells out. */
  names: string[];
  /** It has a wildcard, so accepts names without end. */
  open: boolean;
  /** Absent if it accepts just `names`. */
  accepts?: (name: string) => boolean;
  /** What every accepted name begins with. */
  prefix?: string;
}

const SPECIAL = /[\\^$*+?()[\]|]|\{\d/;

export const looksLikePattern = (name: string): boolean => /\*|\/[:{]/.test(name);

export const accepts = (pattern: Pattern, name: string): boolean =>
  pattern.accepts ? name.startsWith(pattern.prefix ?? "") && pattern.accepts(name) : pattern.names.includes(name);

/** Undefined if the function, or this use of it, is not understood. */
export function patternOf(by: string, text: string): Pattern | undefined {
  switch (by) {
    case "==":
    case "exact":
      return only(text);
    case "!=":
      return { names: [], open: true, accepts: (name) => name !== text };
    case "keyMatch": {
      const star = text.indexOf("*");
      return star < 0 ? only(text) : { names: [], open: true, prefix: text.slice(0, star), accepts: () => true };
    }
    case "keyMatch2":
      return path(text, "/:", /\/:[^/:]+(?=\/|$)/g);
    case "keyMatch3":
      return path(text, "/{", /\/\{[^/{}]+\}/g);
    case "keyMatch4": {
      // It also asks that parameters of one name be equal.
      const parameters = text.match(/\{[^/{}]+\}/g) ?? [];
      return new Set(parameters).size < parameters.length ? undefined : patternOf("keyMatch3", text);
    }
    case "keyMatch5": {
      const pattern = patternOf("keyMatch3", text);
      return pattern && { ...pattern, accepts: (name) => accepts(pattern, name.split("?")[0] ?? "") };
    }
    case "regexMatch":
      return regular(text, wordsOf(text));
    case "globMatch":
      return glob(text);
    default:
      return undefined;
  }
}

const only = (name: string): Pattern => ({ names: [name], open: false });

/** Only one without wildcards. node-casbin tidies `//` and `..` away, and overlooks a slash at the end of a name. */
function glob(text: string): Pattern | undefined {
  if (/[\\*?()[\]{}!#]|(?<!:)\/\/|(^|\/)\.\.(\/|$)/.test(text)) return undefined;
  if (text === "") return only(text);
  return { ...only(text), prefix: text, accepts: (name) => name === text || name === `${text}/` };
}

/** Casbin makes a regular expression of a path, and escapes nothing: a dot in it is any character. */
function path(text: string, mark: string, parameter: RegExp): Pattern | undefined {
  const isPlain = !SPECIAL.test(text) && !text.includes(mark);
  if (isPlain && !text.includes(".")) return only(text);
  const source = text === "*" && mark === "/:" ? ".*" : text.replaceAll("/*", "/.*").replace(parameter, "/[^/]+");
  // Casbin's ports disagree on a parameter inside a segment, and on a leading star.
  if ((text.includes(mark) && source.includes(mark.charAt(1))) || source.startsWith("*")) return undefined;
  const pattern = regular(`^${source}$`, isPlain ? [text] : undefined);
  const prefix = source.includes("|") ? "" : /^(?:[\w/-](?![*?{]))*/.exec(source)?.[0];
  return pattern && { ...pattern, prefix };
}

function regular(source: string, names: string[] | undefined): Pattern | undefined {
  const compiled = compilePattern(source);
  if (typeof compiled === "string") return undefined;
  return { names: names ?? [], open: !names, accepts: (name) => compiled.matcher(name).find() };
}

/** The words of an expression that only lists some, such as `(GET)|(POST)`. */
function wordsOf(source: string): string[] | undefined {
  const words = source.split("|").map((word) => /^[(^]*([^()^$]+)[)$]*$/.exec(word)?.[1] ?? "*");
  return words.some((word) => SPECIAL.test(word)) ? undefined : words;
}
