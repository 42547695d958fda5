import { z } from "zod";
import { isObject, same } from "../../../model/index.js";
import { type Problems, quoted } from "../problems.js";
import { type Found, itemsOf, listOf, mapOf, shaped, type Where, within } from "../structured.js";

const API_GROUP = "rbac.authorization.k8s.io";

const texts = listOf(z.string());
const name = z.string().regex(/^[^/]+$/, 'must be a name, with no "/"');
const namespace = z
  .string()
  .regex(/^[^/:]*$/, 'must be a name, with no "/" or ":"')
  .nullish();
const metadata = z.object({
  name,
  namespace,
  labels: mapOf(z.string().nullable()),
  resourceVersion: z.string().nullish(),
});

/** Strict, like a selector: a misspelt `resourceNames` would give every name. */
const rule = z.strictObject({
  apiGroups: listOf(
    z
      .string()
      .nullable()
      .transform((group) => group ?? ""),
  ),
  resources: texts,
  resourceNames: texts,
  nonResourceURLs: texts,
  verbs: z.array(z.string()),
});
export type Rule = z.infer<typeof rule>;

const selector = z.strictObject({
  matchLabels: mapOf(z.string()),
  matchExpressions: listOf(
    z.strictObject({ key: z.string(), operator: z.enum(["In", "NotIn", "Exists", "DoesNotExist"]), values: texts }),
  ),
});
export type Selector = z.infer<typeof selector>;

const role = z.object({
  metadata,
  rules: listOf(rule),
  aggregationRule: z.strictObject({ clusterRoleSelectors: listOf(selector) }).nullish(),
});

const binding = z.object({
  metadata,
  roleRef: z.object({ kind: z.enum(["Role", "ClusterRole"]), name }),
  subjects: listOf(
    z.strictObject({
      kind: z.enum(["User", "Group", "ServiceAccount"]),
      name: z.string(),
      namespace,
      apiGroup: z.string().nullish(),
    }),
  ),
});

interface Placed {
  /** Undefined for what belongs to the whole cluster. */
  namespace: string | undefined;
  where: Where;
}
export type Role = z.infer<typeof role> & Placed;
export type Binding = z.infer<typeof binding> & Placed;

export interface Objects {
  roles: Role[];
  bindings: Binding[];
}

const KINDS = ["Role", "ClusterRole", "RoleBinding", "ClusterRoleBinding"];

/** Other API groups have a Role too. */
const isOfRbac = (kind: string, apiVersion: unknown) =>
  typeof apiVersion === "string" ? apiVersion.startsWith(API_GROUP) : /^(cluster)?role(binding)?\W*$/i.test(kind);

/** The roles and bindings among some manifests. */
export function objectsIn(documents: Found[], defaultNamespace: string | undefined, problems: Problems): Objects {
  const objects: Objects = { roles: [], bindings: [] };
  const seen = new Map<string, unknown>();
  const skipped = new Set<string>();

  function add<Value extends { metadata: Role["metadata"] }>(
    kind: string,
    shape: z.ZodType<Value>,
    found: Found,
    list: (Value & Placed)[],
  ) {
    const object = shaped(shape, found, problems);
    if (!object) return;
    const { where, value } = found;
    const label = `The ${kind} ${quoted(object.metadata.name)}`;
    const own = object.metadata.namespace ?? "";
    const isNamespaced = !kind.startsWith("Cluster");
    const namespace = isNamespaced ? (own === "" ? defaultNamespace : own) : undefined;
    if (isNamespaced && namespace === undefined) {
      problems.add(
        "loss",
        where("metadata"),
        `${label} cannot be carried over: it names no namespace. Give --namespace.`,
      );
      return;
    }
    const key = JSON.stringify([kind, namespace, object.metadata.name]);
    if (!seen.has(key)) list.push({ ...object, namespace, where });
    else if (!same(seen.get(key), value))
      problems.add("error", where("metadata", "name"), `${label} is given twice, and the two differ.`);
    seen.set(key, value);
  }

  function visit(found: Found, implied?: string): void {
    const { value, where } = found;
    const kind = isObject(value) ? (value.kind ?? implied) : undefined;
    if (!isObject(value) || typeof kind !== "string" || kind === "") {
      problems.add("error", where(), 'This is not a Kubernetes object: it has no "kind".');
    } else if (kind.endsWith("List") && "items" in value) {
      // The API's own lists say their items' kind only once.
      const items = itemsOf({ value: value.items ?? [], where: within(where, "items") });
      for (const item of items) visit(item, kind.slice(0, -"List".length));
    } else if (!isOfRbac(kind, value.apiVersion)) {
      const label = typeof value.apiVersion === "string" ? `${value.apiVersion} ${kind}` : kind;
      if (!skipped.has(label)) problems.add("note", where("kind"), `Objects of the kind ${quoted(label)} are skipped.`);
      skipped.add(label);
    } else if (!KINDS.includes(kind)) {
      problems.add("error", where("kind"), `The kind ${quoted(kind)} is not one of ${KINDS.join(", ")}.`);
    } else if (kind.endsWith("Binding")) add(kind, binding, found, objects.bindings);
    else add(kind, role, found, objects.roles);
  }

  for (const found of documents.flatMap(itemsOf)) visit(found);
  if (documents[0] && seen.size === 0 && problems.all.every(({ severity }) => severity === "note")) {
    problems.add("error", documents[0].where(), `The files hold no ${KINDS.join(", ")} of ${API_GROUP}.`);
  }
  return objects;
}
