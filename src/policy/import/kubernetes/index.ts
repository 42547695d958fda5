import type { Holder } from "../draft.js";
import { Gathering, type Imported } from "../gathering.js";
import { quoted } from "../problems.js";
import { type Found, readDocuments, type Where, within } from "../structured.js";
import type { SourceFile } from "../text.js";
import { type Binding, objectsIn } from "./objects.js";
import { addRoles, roleName } from "./roles.js";

export interface KubernetesOptions {
  encoding?: string;
  /** Of the roles and bindings that name none. */
  namespace?: string;
  /** Fills the groups that a cluster gives to whoever signs in. */
  implicitGroups?: boolean;
}

/** Makes a policy of roles, cluster roles and their bindings. */
export async function importKubernetes(files: SourceFile[], options: KubernetesOptions = {}): Promise<Imported> {
  const into = new Gathering(files, { exact: true });
  const documents: Found[][] = [];
  for (const file of files) documents.push(await readDocuments(file, options.encoding, into.problems));
  const { roles, bindings } = objectsIn(documents.flat(), options.namespace, into.problems);

  return into.translate(() => {
    const { draft, problems } = into;
    draft.complete = ["roles"];
    addRoles(roles, into);
    const declared = new Set(draft.roles.keys());
    const namespaces = new Map<string, string>();
    for (const binding of bindings) bind(binding, declared, namespaces, into);

    const first = bindings.find(({ subjects }) => subjects.some(({ kind }) => kind === "Group"));
    if (options.implicitGroups) {
      for (const user of draft.users.keys()) {
        for (const group of implicitGroupsOf(user)) if (draft.groups.has(group)) draft.join(group, user);
      }
    } else if (first) {
      const message =
        "Manifests do not say who is in a group, so groups have no members. For the cluster's own, such as system:authenticated, give --implicit-groups.";
      problems.add("note", first.where("subjects"), message);
    }
  });
}

function bind(binding: Binding, declared: Set<string>, namespaces: Map<string, string>, into: Gathering): void {
  const { draft, ids, problems } = into;
  const { namespace, roleRef, where } = binding;
  if (roleRef.kind === "Role" && namespace === undefined) {
    problems.add("error", where("roleRef", "kind"), "A ClusterRoleBinding can only name a ClusterRole.");
    return;
  }
  const scope = namespace === undefined ? undefined : ids.scope(namespace, within(where, "metadata", "namespace"));
  if (namespace !== undefined) {
    if (scope === undefined) return;
    if ((namespaces.get(scope) ?? namespace) !== namespace) {
      problems.add(
        "error",
        where("metadata", "namespace"),
        `Two namespaces are both ${quoted(scope)}, in two Unicode forms.`,
      );
    }
    namespaces.set(scope, namespace);
  }
  const name = roleName(roleRef.kind === "Role" ? namespace : undefined, roleRef.name);
  const role = ids.id("role", name, within(where, "roleRef", "name"));
  if (role === undefined) return;
  if (!declared.has(role)) {
    const message = `The ${roleRef.kind} ${quoted(role)} is not in the files, so it has no permissions here.`;
    problems.add("note", where("roleRef", "name"), message);
  }
  for (const [index, subject] of binding.subjects.entries()) {
    const holder = holderOf(subject, namespace, within(where, "subjects", index), into);
    if (holder) draft.assign({ holder, role, scope });
  }
}

function holderOf(
  subject: Binding["subjects"][number],
  namespace: string | undefined,
  where: Where,
  { ids, problems }: Gathering,
): Holder | undefined {
  let { name } = subject;
  if (subject.kind === "ServiceAccount") {
    const home = (subject.namespace ?? "") === "" ? namespace : subject.namespace;
    if (!home) {
      problems.add("error", where(), `The ServiceAccount ${quoted(name)} needs a namespace in a ClusterRoleBinding.`);
      return undefined;
    }
    name = `system:serviceaccount:${home}:${name}`;
  }
  const kind = subject.kind === "Group" ? "group" : "user";
  const id = ids.id(kind, name, within(where, "name"));
  return id === undefined ? undefined : { kind, id };
}

function implicitGroupsOf(user: string): string[] {
  if (user === "system:anonymous") return ["system:unauthenticated"];
  const [, namespace] = /^system:serviceaccount:([^:]+):[^:]+$/.exec(user) ?? [];
  return [
    "system:authenticated",
    ...(namespace === undefined ? [] : ["system:serviceaccounts", `system:serviceaccounts:${namespace}`]),
  ];
}
