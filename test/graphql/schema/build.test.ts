import { readFileSync } from "node:fs";
import {
  buildSchema,
  findBreakingChanges,
  findDangerousChanges,
  getNamedType,
  isEnumType,
  isInputObjectType,
  validateSchema,
} from "graphql";
import { describe, expect, it } from "vitest";
import { buildLocumSchema, printSchemaFiles } from "../../../src/graphql/index.js";
import { COMMAND_NAMES, MODEL_LIMITS } from "../../../src/model/index.js";
import { inputSchemas } from "../../../src/model/input/requests.js";

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");
const schema = buildLocumSchema();

describe("the schema", () => {
  it("is valid", () => {
    expect(validateSchema(schema)).toEqual([]);
  });

  it.each(["locum.graphql", "subgraph.graphql"])("is the one in schema/%s (if not, run `npm run schema`)", (name) => {
    expect(read(`schema/${name}`)).toBe(printSchemaFiles()[name]);
    expect(validateSchema(buildSchema(read(`schema/${name}`)))).toEqual([]);
  });

  it("keeps the contract, defaults included", () => {
    const contract = buildSchema(read("test/contracts/api.graphql"));
    expect(findBreakingChanges(contract, schema)).toEqual([]);
    expect(findDangerousChanges(contract, schema).filter(({ type }) => type.includes("DEFAULT"))).toEqual([]);
    for (const type of Object.values(contract.getTypeMap()).filter(isInputObjectType)) {
      for (const { name, defaultValue } of Object.values(type.getFields())) {
        expect(schema.getType(type.name).getFields()[name].defaultValue, `${type.name}.${name}`).toEqual(defaultValue);
      }
    }
  });

  it("describes every type, field, argument and enum value", () => {
    const parts = Object.values(schema.getTypeMap())
      .filter(({ name }) => !name.startsWith("__"))
      .flatMap((type) => {
        const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
        const inner = members.flatMap((member) => [member, ...(member.args ?? [])]);
        return [type, ...inner].map(({ name, description }) => ({ name: `${type.name}.${name}`, description }));
      });
    expect(parts.length).toBeGreaterThan(500);
    expect(parts.filter(({ description }) => !description)).toEqual([]);
  });

  it.each(COMMAND_NAMES.filter((name) => name !== "createKey"))("offers every field of the command %s", (name) => {
    const input = getNamedType(schema.getMutationType().getFields()[name].args[0].type);
    expect(Object.keys(input.getFields()).sort()).toEqual(Object.keys(inputSchemas(MODEL_LIMITS)[name].shape).sort());
  });
});
