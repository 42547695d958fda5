import {
  Kind,
  parse,
  print,
  printSchema,
  visit,
  type ConstDirectiveNode,
  type DocumentNode,
  type GraphQLSchema,
  type NameNode,
  type ObjectTypeDefinitionNode,
} from "graphql";
import { OWN_NAMES, ROOT_TYPES, type Names } from "./names.js";

/** `Grant` is an entity interface, which makes entities of its two implementations. */
const ENTITY_OBJECTS = ["User", "Group", "Role", "Ability", "Permission", "Assignment", "Delegation"];
const KEYED = new Set([...ENTITY_OBJECTS, "Grant"]);

const firstObjectOf = (text: string) => parse(text, { noLocation: true }).definitions[0] as ObjectTypeDefinitionNode;
const directivesOf = (text: string) => firstObjectOf(`type T ${text}`).directives as ConstDirectiveNode[];
const KEY = directivesOf('@key(fields: "id")');
const SHAREABLE = directivesOf("@shareable");

/** Composers would supply these. They are written out so that the text is also a schema to any GraphQL tool. */
const federation = (entities: readonly string[]) => `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable"])

  "Brings in Federation's directives."
  directive @link(url: String, as: String, for: link__Purpose, import: [link__Import]) repeatable on SCHEMA
  "The fields by which a router names an entity."
  directive @key(fields: federation__FieldSet!, resolvable: Boolean = true) repeatable on OBJECT | INTERFACE
  "Other subgraphs may have this too."
  directive @shareable repeatable on OBJECT | FIELD_DEFINITION

  "A name that @link brings in." scalar link__Import
  "What a linked specification is needed for."
  enum link__Purpose { "To answer securely." SECURITY "To answer at all." EXECUTION }
  "A selection of fields." scalar federation__FieldSet
  "Names an entity by its \`__typename\` and \`id\`." scalar _Any
  "What a router can fetch by id." union _Entity = ${entities.join(" | ")}
  "This subgraph." type _Service { "Its schema, with Federation's directives." sdl: String }`;

const FEDERATION_FIELDS =
  firstObjectOf(`type Query {
  "For routers: entities in the order asked. An unknown one is null, and a forbidden one is null with an error."
  _entities("The entities." representations: [_Any!]!): [_Entity]!
  "For routers and composers."
  _service: _Service!
}`).fields ?? [];

const renamed = <Node extends { name: NameNode }>(node: Node, rename: (name: string) => string): Node => ({
  ...node,
  name: { ...node.name, value: rename(node.name.value) },
});

function underNames(api: DocumentNode, names: Names): DocumentNode {
  const type = <Node extends { name: NameNode }>(node: Node) => renamed(node, (name) => names.type(name));
  const marked = <Node extends { name: NameNode }>(node: Node) => {
    const name = node.name.value;
    return { ...type(node), directives: KEYED.has(name) ? KEY : names.type(name) === "PageInfo" ? SHAREABLE : [] };
  };
  return visit(api, {
    NamedType: { leave: type },
    ScalarTypeDefinition: { leave: type },
    EnumTypeDefinition: { leave: type },
    UnionTypeDefinition: { leave: type },
    InputObjectTypeDefinition: { leave: type },
    InterfaceTypeDefinition: { leave: marked },
    ObjectTypeDefinition: {
      leave(node) {
        // A supergraph would offer it to clients whether or not its router can carry it.
        if (node.name.value === "Subscription" && names !== OWN_NAMES) return null;
        if (!ROOT_TYPES.has(node.name.value)) return marked(node);
        const fields = (node.fields ?? []).map((field) => renamed(field, (name) => names.rootField(name)));
        return { ...node, fields: node.name.value === "Query" ? [...fields, ...FEDERATION_FIELDS] : fields };
      },
    },
  });
}

/** The entity that other subgraphs own too. Its fields are nullable, so an error in one leaves their data standing. */
function sharedUser(document: DocumentNode, userType: string, ownUser: string): ObjectTypeDefinitionNode {
  const own = document.definitions.find(
    (each): each is ObjectTypeDefinitionNode =>
      each.kind === Kind.OBJECT_TYPE_DEFINITION && each.name.value === ownUser,
  );
  const can = own?.fields?.find(({ name }) => name.value === "can");
  return firstObjectOf(`"A user of the whole API." type ${userType} @key(fields: "id") {
    "Names the user, in every service and in Locum." id: ID!
    "Whether Locum allows it: false for a user that it does not know. Of another user, it needs locum:check."
    can(${(can?.arguments ?? []).map(print).join("\n")}): Boolean
    "What Locum knows of them. Null if it does not know them." locum: ${ownUser}
  }`);
}

/** The API as a Federation 2 subgraph. With `userType`, that entity is added. */
export function subgraphDocument(api: GraphQLSchema, names: Names, userType?: string): DocumentNode {
  const own = underNames(parse(printSchema(api), { noLocation: true }), names);
  const shared = userType === undefined ? [] : [sharedUser(own, userType, names.type("User"))];
  const entities = [...shared.map(({ name }) => name.value), ...ENTITY_OBJECTS.map((name) => names.type(name))];
  const { definitions } = parse(federation(entities), { noLocation: true });
  return { kind: Kind.DOCUMENT, definitions: [...definitions, ...shared, ...own.definitions] };
}
