import { getNamedType, isAbstractType, isCompositeType, isUnionType, type GraphQLOutputType } from "graphql";
import { buildLocumSchema } from "../graphql/index.js";
import { isObject, type InputPath } from "../model/index.js";
import type { Mismatch } from "./match.js";
import { suggestion } from "./reading.js";

interface Wanted {
  readonly path: InputPath;
  readonly value: unknown;
}

/** The selection that fetches the keys which `expect` gives, and a mismatch for each that the type lacks. */
export function selectionFor(type: GraphQLOutputType, expected: unknown): { text: string; unknown: Mismatch[] } {
  const unknown: Mismatch[] = [];
  return { text: select(type, [{ path: [], value: expected }], unknown), unknown };
}

function select(declared: GraphQLOutputType, wanted: readonly Wanted[], unknown: Mismatch[]): string {
  const type = getNamedType(declared);
  if (!isCompositeType(type)) return "";
  const own = isUnionType(type) ? [] : [type];
  const kinds = isAbstractType(type) ? buildLocumSchema().getPossibleTypes(type) : [];

  const parts = ["__typename"];
  for (const [key, members] of membersOf(wanted)) {
    if (key === "__typename") continue;
    const owners = own.some((each) => key in each.getFields()) ? own : kinds.filter((each) => key in each.getFields());
    for (const [index, owner] of owners.entries()) {
      const field = owner.getFields()[key];
      if (field) parts.push(`... on ${owner.name} { ${key} ${select(field.type, members, index ? [] : unknown)} }`);
    }
    if (owners.length > 0) continue;
    const names = [...own, ...kinds].flatMap((each) => Object.keys(each.getFields()));
    const message = `${type.name} has no field ${JSON.stringify(key)}.${suggestion(key, names)}`;
    unknown.push(...members.map(({ path }) => ({ path, message })));
  }
  return `{ ${parts.join(" ")} }`;
}

/** The members of the maps among the values, by key. The items of a list may each name other keys. */
function membersOf(wanted: readonly Wanted[]): Map<string, Wanted[]> {
  const members = new Map<string, Wanted[]>();
  const visit = ({ path, value }: Wanted) => {
    if (Array.isArray(value)) for (const [i, item] of value.entries()) visit({ path: [...path, i], value: item });
    if (!isObject(value)) return;
    for (const [key, member] of Object.entries(value)) {
      members.set(key, [...(members.get(key) ?? []), { path: [...path, key], value: member }]);
    }
  };
  wanted.forEach(visit);
  return members;
}
