import { readdirSync, readFileSync } from "node:fs";

const FOLDER = new URL("../../../cypher/", import.meta.url);
const texts = new Map<string, string>();

/** The text of cypher/NAME.cypher. */
export function statement(name: string): string {
  let text = texts.get(name);
  if (text === undefined) texts.set(name, (text = readFileSync(new URL(`${name}.cypher`, FOLDER), "utf8")));
  return text;
}

/** The names of the statements in a folder of cypher/, in order. */
export function statementsIn(folder: string): string[] {
  return readdirSync(new URL(`${folder}/`, FOLDER))
    .filter((file) => file.endsWith(".cypher"))
    .map((file) => `${folder}/${file.slice(0, -".cypher".length)}`)
    .sort();
}
