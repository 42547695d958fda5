import { getDocumentNodeFromSchema } from "@graphql-tools/utils";
import { isObjectType, type ConstDirectiveNode, type GraphQLSchema } from "graphql";
import { guardsOf, type Guards } from "../directives/guards.js";
import { argumentsOf, linksOf, namesOf } from "../directives/links.js";
import { marksOf } from "../directives/marks.js";
import { guardWhatRequires } from "../directives/requires.js";

/** From the schema's SDL, or from `extensions.directives` where it was built in code. */
export function guardsOfSchema(schema: GraphQLSchema): Guards {
  const printed = getDocumentNodeFromSchema(schema);
  const own = [schema.astNode ?? [], schema.extensionASTNodes].flat();
  const document = { ...printed, definitions: [...printed.definitions, ...own] };
  const links = linksOf(document);

  function fieldSets(
    directive: string,
    nodes: readonly ({ directives?: readonly ConstDirectiveNode[] } | null | undefined)[],
  ) {
    const names = namesOf(links, directive);
    const applied = nodes.flatMap((node) => node?.directives ?? []).filter(({ name }) => names.has(name.value));
    return applied.map((each) => String(argumentsOf(each).fields));
  }

  const guards = guardsOf(schema, marksOf(document), (name) => {
    const type = schema.getType(name);
    const keys = fieldSets("key", [type?.astNode, ...(type?.extensionASTNodes ?? [])]);
    return keys.length > 0 ? keys : ["id"];
  });
  const requires = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .flatMap((type) =>
      Object.values(type.getFields()).map(
        (field) => [`${type.name}.${field.name}`, fieldSets("requires", [field.astNode])] as const,
      ),
    );
  guardWhatRequires(schema, guards, new Map(requires));
  return guards;
}
