import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
} from "graphql";

export const objectTypesOf = (schema) =>
  Object.values(schema.getTypeMap()).filter((type) => isObjectType(type) && !type.name.startsWith("__"));

/** What a field is called in every answer, so that an answer tells which fields it reached. */
export const keyOf = (type, field) => `${type.name}_${field.name}`;

/** Lets every field be null, so that an error in one hides nothing that its neighbours gave. Returns the undoing. */
export function unmask(schema) {
  const types = Object.values(schema.getTypeMap()).filter((type) => "getInterfaces" in type);
  const fields = types.filter(({ name }) => !name.startsWith("__")).flatMap((type) => Object.values(type.getFields()));
  const before = fields.map(({ type }) => type);
  for (const field of fields) field.type = getNullableType(field.type);
  return () => fields.forEach((field, i) => (field.type = before[i]));
}

/**
 * All that lies below a root field. Every field of every type that it leads to is asked for where that type is
 * nearest; wherever else the type is met, its plain values are. A glance goes only to the root's own fields.
 */
function selectionOf(schema, root, argumentsOf, isGlance) {
  const top = { type: getNamedType(root.type) };
  const opened = new Set();
  const waiting = [top];
  for (const place of waiting) {
    const types = isAbstractType(place.type) ? schema.getPossibleTypes(place.type) : [place.type];
    place.branches = types.filter(isObjectType).map((type) => {
      const isNearest = isGlance ? place === top : !opened.has(type);
      opened.add(type);
      const fields = Object.values(type.getFields())
        .map((field) => ({ field, type: getNamedType(field.type) }))
        .filter((each) => isNearest || isLeafType(each.type) || each.field.name === "nodes");
      waiting.push(...fields);
      return { type, fields };
    });
  }
  // Each selection is written once, or the whole would be over the limit on a subscription's size.
  const names = new Map();
  const print = ({ branches }) => {
    const printed = branches.map(({ type, fields }) => {
      const asked = fields.map(
        (at) => `${keyOf(type, at.field)}: ${at.field.name}${argumentsOf(at.field)}${print(at)}`,
      );
      const body = `on ${type.name} { __typename ${asked.join(" ")} }`;
      if (!names.has(body)) names.set(body, `F${names.size}`);
      return ` ...${names.get(body)}`;
    });
    return printed.length === 0 ? "" : ` {${printed.join("")} }`;
  };
  const below = print(top);
  return { below, fragments: Array.from(names, ([body, name]) => ` fragment ${name} ${body}`).join("") };
}

const isRequired = ({ type, defaultValue }) => isNonNullType(type) && defaultValue === undefined;
const shaped = (type, value) => (isListType(getNullableType(type)) ? [value] : value);

/** The least that fills some arguments or input fields. `given` goes before the samples, which are by name. */
function fill(slots, samples, given = {}) {
  const valueOf = ({ name, type }) => {
    const named = getNamedType(type);
    if (name in samples && !(isInputObjectType(named) && typeof samples[name] === "string")) return samples[name];
    if (isInputObjectType(named))
      return shaped(type, fill(Object.values(named.getFields()), samples, samples[named.name.replace(/^Locum/, "")]));
    if (isEnumType(named)) return shaped(type, named.getValues()[0].name);
    throw new Error(`The walk needs a sample for \`${name}\`, of type ${String(type)}.`);
  };
  const needed = slots.filter((slot) => isRequired(slot) && !(slot.name in given));
  return { ...Object.fromEntries(needed.map((slot) => [slot.name, valueOf(slot)])), ...given };
}

/** The values once for each thing that one of their slots could be aimed at, with the rest as they are. */
function* aimed(slots, values, aims, isNested = false) {
  for (const slot of slots) {
    const named = getNamedType(slot.type);
    const put = (value) => ({ ...values, [slot.name]: shaped(slot.type, value) });
    if (!isInputObjectType(named)) for (const aim of aims(slot.name, named.name)) yield [aim, put(aim)];
    else if (!isNested) {
      const fields = Object.values(named.getFields());
      const [inner = {}] = [values[slot.name] ?? []].flat();
      for (const [aim, value] of aimed(fields, inner, aims, true)) yield [aim, put(value)];
    }
  }
}

const list = (parts) => (parts.length === 0 ? "" : `(${parts.join(", ")})`);

/** Each argument of the root, and each that a field below it needs, is a variable. */
function documentOf(schema, kind, root, isGlance) {
  const declared = new Map(root.args.map((arg) => [arg.name, arg]));
  function argumentsOf(field) {
    const variables = field.args.filter(isRequired).map((arg) => [`${arg.name}_${getNamedType(arg.type).name}`, arg]);
    for (const [name, arg] of variables) declared.set(name, arg);
    return list(variables.map(([name, arg]) => `${arg.name}: $${name}`));
  }
  const own = list(root.args.map(({ name }) => `${name}: $${name}`));
  const { below, fragments } = selectionOf(schema, root, argumentsOf, isGlance);
  const typeOf = (arg) => String(isRequired(arg) ? arg.type : getNullableType(arg.type));
  const signature = list([...declared].map(([name, arg]) => `$${name}: ${typeOf(arg)}`));
  return {
    declared,
    text: `${kind}${signature} { ${keyOf(schema.getRootType(kind), root)}: ${root.name}${own}${below} }${fragments}`,
  };
}

/**
 * For each root field, its two documents and the variables to try it with. `aims(root, name, type)` gives the values to try
 * in an argument or input field.
 */
export function operationsOf(schema, samples, aims) {
  return ["query", "mutation", "subscription"].flatMap((kind) =>
    Object.values(schema.getRootType(kind)?.getFields() ?? {}).map((root) => {
      const { declared, text: whole } = documentOf(schema, kind, root, false);
      const needed = [...declared].filter(([, arg]) => isRequired(arg));
      const least = Object.fromEntries(needed.map(([name, arg]) => [name, fill([arg], samples)[arg.name]]));
      const tries = [[undefined, least], ...aimed(root.args, least, (...slot) => aims(root.name, ...slot))];
      return {
        kind,
        name: root.name,
        hasDryRun: declared.has("dryRun"),
        whole,
        glance: documentOf(schema, kind, root, true).text,
        tries: tries.map(([aim, variables]) => ({ aim, variables })),
      };
    }),
  );
}
