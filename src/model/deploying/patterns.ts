import type { State } from "../state/state.js";
import { quote } from "../words.js";

export function isPattern(permission: string): boolean {
  return permission.includes("*");
}

/** Each `*` stands for any text. Taking each part at its first place finds a match if there is one. */
export function matches(pattern: string, id: string): boolean {
  const [first = "", ...rest] = pattern.split("*");
  const last = rest.pop() ?? "";
  if (!id.startsWith(first)) return false;
  let at = first.length;
  for (const part of rest) {
    const found = id.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return id.length - last.length >= at && id.endsWith(last);
}

/** Expands lists against the permissions of a state. The built-in ones are in no table, so nothing matches them. */
export function patternExpander(state: State, warnings: string[]): (list: readonly string[]) => readonly string[] {
  const known = new Map<string, string[]>();
  const expand = (pattern: string) => {
    let found = known.get(pattern);
    if (!found) {
      known.set(pattern, (found = state.permissions.ids().filter((id) => matches(pattern, id))));
      if (found.length === 0) warnings.push(`The pattern ${quote(pattern)} matches no permission.`);
    }
    return found;
  };
  return (list) =>
    list.some(isPattern) ? [...new Set(list.flatMap((id) => (isPattern(id) ? expand(id) : id)))].sort() : list;
}
