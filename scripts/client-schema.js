// Prints src/client/schema.ts: what the client has to know of the API, which it cannot import.
import {
  buildSchema,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
} from "graphql";

const QUESTIONS = ["whatCan", "whoCan", "whereCan", "whatCanAnywhere"];
/** The arguments that the client fills in itself. */
const PAGING = ["first", "after", "search"];
const ANSWERS = ["Decision", "AccessClause", "Outcome", "Refusal", "Grant", "Allowance", "PurposePlan"];

const SCALARS = { Boolean: "boolean", Int: "number", Float: "number", JSON: "object" };

const comment = ({ description }, indent = "") =>
  description ? `${indent}/** ${description.replaceAll("*/", "*\\/").replaceAll("\n", " ")} */\n` : "";

function typeOf(type, isInput) {
  if (!isNonNullType(type)) return `${bareTypeOf(type, isInput)} | null`;
  return bareTypeOf(type.ofType, isInput);
}

function bareTypeOf(type, isInput) {
  if (isListType(type)) {
    const entry = typeOf(type.ofType, isInput);
    return `${isInput ? "readonly " : ""}${entry.includes(" ") ? `(${entry})` : entry}[]`;
  }
  if (isEnumType(type) || isInputObjectType(type)) return type.name;
  return isInput && type.name === "DateTime" ? "string | Date" : (SCALARS[type.name] ?? "string");
}

function inputField({ name, type, defaultValue }) {
  const isRequired = isNonNullType(type) && defaultValue === undefined;
  return isRequired ? `${name}: ${typeOf(type, true)}` : `${name}?: ${typeOf(type, true)} | undefined`;
}

const answerField = ({ name, type }) => `${name}: ${typeOf(type, false)}`;
const lines = (fields, print) => fields.map((field) => `${comment(field, "  ")}  ${print(field)};\n`).join("");
const shape = (type, fields, print) => `${comment(type)}export interface ${type.name} {\n${lines(fields, print)}}`;
const table = (name, rows) =>
  `export const ${name} = {\n${rows.map(([key, value]) => `  ${key}: ${JSON.stringify(value)},\n`).join("")}} as const;`;

const fieldsOf = (type) => Object.values(type.getFields());
const leavesOf = (type) => fieldsOf(type).filter((field) => isLeafType(getNamedType(field.type)));
const argumentOf = (field, name) => field.args.find((each) => each.name === name);
const argumentsOf = (field) => field.args.filter(({ name }) => !PAGING.includes(name));
const typesByName = (args) => Object.fromEntries(args.map(({ name, type }) => [name, String(type)]));

export function printClientSchema(sdl) {
  const schema = buildSchema(sdl, { assumeValid: true });
  const types = Object.values(schema.getTypeMap())
    .filter(({ name }) => !name.includes("__"))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const mutations = fieldsOf(schema.getMutationType()).filter((field) => argumentOf(field, "input"));
  const questions = QUESTIONS.map((name) => schema.getQueryType().getFields()[name]);
  const resultOf = (mutation) => getNamedType(mutation.type).name;
  const answers = [...new Set([...ANSWERS, ...mutations.map(resultOf)])].map((name) => schema.getType(name));

  const signature = (mutation) => {
    const options = argumentOf(mutation, "dryRun") ? ", options?: Options" : "";
    const result = resultOf(mutation) === "Outcome" ? "Result" : resultOf(mutation);
    const input = typeOf(argumentOf(mutation, "input").type, true);
    return `readonly ${mutation.name}: (input: ${input}${options}) => Promise<${result}>`;
  };
  const question = (field) => {
    const name = `${field.name[0].toUpperCase()}${field.name.slice(1)}Arguments`;
    return shape({ name }, argumentsOf(field), inputField);
  };

  return [
    "// Written by `npm run schema`, from schema/locum.graphql. Of an answer's type it has the scalars and enums only.",
    ...types.filter(isEnumType).map((type) => {
      const values = type.getValues().map(({ name }) => `\n  | "${name}"`);
      return `${comment(type)}export type ${type.name} =${values.join("")};`;
    }),
    ...types.filter(isInputObjectType).map((type) => shape(type, fieldsOf(type), inputField)),
    ...questions.map(question),
    ...answers.map((type) => shape(type, leavesOf(type), answerField)),
    `export interface Mutations<Result, Options> {\n${lines(mutations, signature)}}`,
    table(
      "MUTATIONS",
      mutations.map((field) => [field.name, { takes: typesByName(field.args), gives: resultOf(field) }]),
    ),
    table(
      "QUESTIONS",
      questions.map((field) => [field.name, typesByName(argumentsOf(field))]),
    ),
    table(
      "LEAVES",
      answers.map((type) => [
        type.name,
        leavesOf(type)
          .map(({ name }) => name)
          .join(" "),
      ]),
    ),
  ]
    .join("\n\n")
    .concat("\n");
}
