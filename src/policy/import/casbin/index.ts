import { certain } from "../../../model/index.js";
import { Entries } from "../draft.js";
import { Gathering, type Imported } from "../gathering.js";
import { startOf } from "../problems.js";
import { readText, type SourceFile } from "../text.js";
import { Answers } from "./answers.js";
import { type Clause, clausesOf } from "./clauses.js";
import { Domains } from "./domains.js";
import { type Lines, readLines } from "./lines.js";
import { Links, type Matching } from "./links.js";
import { isModel, type Model, readModel } from "./model.js";
import { Names } from "./names.js";
import { Permissions } from "./permissions.js";
import { addRoles, type Scopes } from "./roles.js";
import { addUsers, type Subjects } from "./users.js";

export interface CasbinOptions {
  encoding?: string;
  match?: Matching;
}

/**
 * Makes a policy of a model and its policy files. It works out Casbin's answers for all that the files name, and then
 * writes roles and assignments that give the same.
 */
export function importCasbin(files: SourceFile[], { encoding, match = {} }: CasbinOptions = {}): Imported {
  const into = new Gathering(files, { exact: true });
  const { problems } = into;
  const texts = files.map((file) => ({ name: file.name, text: readText(file, encoding, problems) ?? "" }));
  if (problems.has("error")) return into.finish();

  const [first, second] = texts.filter(({ text }) => isModel(text));
  if (!first || second || texts.length < 2) {
    const fault = second
      ? "This is a second model"
      : first
        ? "There is no policy file"
        : "No file is a model, with a [request_definition]";
    problems.add(
      "error",
      startOf((second ?? texts[0])?.name ?? ""),
      `${fault}. Give one model and its policy, as in: model.conf policy.csv`,
    );
    return into.finish();
  }
  const model = readModel(first.name, first.text, problems);
  if (!model) return into.finish();
  for (const setting of Object.keys(match)) {
    if (setting === "domain" ? [...model.links.values()].includes(3) : model.links.has(setting)) continue;
    problems.add("error", startOf(first.name), `--match names ${setting}, which the model's links do not have.`);
  }
  const lines: Lines = { rules: [], ignored: [], links: [] };
  for (const { name, text } of texts.filter((each) => each !== first)) readLines(name, text, model, lines, problems);
  if (problems.all.length === 0 && lines.rules.length + lines.links.length === 0) {
    problems.add(
      "error",
      startOf(texts.find((each) => each !== first)?.name ?? ""),
      "The policy has no rules and no links.",
    );
  }
  return into.translate(() => {
    translate(model, lines, match, into);
  });
}

function translate(model: Model, lines: Lines, match: Matching, into: Gathering): void {
  const links = new Links(lines.links, match, into.spend);
  const clauses = clausesOf(model, lines, into);
  const used = new Set(clauses.map(({ place }) => place));
  const idle = lines.rules.filter(({ place }) => !used.has(place)).concat(lines.ignored);
  const names = new Names(model, idle, clauses, links);
  links.reportDoubts(
    clauses.some(({ allows }) => !allows),
    into,
  );
  names.reportOpenEnds(clauses, into);

  const permissions = new Permissions(model, names, links, into);
  const answersIn = (domain: string | undefined, tried: Clause[]) =>
    new Answers(model, names, permissions, domain, tried, into.spend);
  const { domain: field } = model;
  const answers = new Map<string, Answers>();
  const places = new Map(field === undefined ? [] : names.of(field));
  if (field !== undefined) {
    const byDomain = new Entries<Clause[]>(() => []);
    for (const clause of clauses) {
      for (const domain of permissions.values(field, clause.demands[field] ?? []))
        byDomain.declare(domain).push(clause);
    }
    for (const domain of places.keys()) {
      const here = answersIn(domain, byDomain.declare(domain));
      answers.set(domain, here);
      // No scope can be "*", but nothing is lost if nobody has anything there.
      if (domain === "*" && here.allowsNoUser()) places.delete(domain);
    }
  }
  const domains = new Domains(places, into);
  const scopes: Scopes =
    field === undefined
      ? new Map([[undefined, answersIn(undefined, clauses)]])
      : new Map(
          [...domains.scopes].map(([domain, scope]) => [scope, certain(answers.get(domain), "a domain's answers")]),
        );

  into.draft.complete = ["roles"];
  const subjects = subjectsOf(model, names, into);
  addUsers(subjects, scopes, addRoles(subjects.roles, scopes, domains, into), domains, into);
}

function subjectsOf(model: Model, names: Names, { ids }: Gathering): Subjects {
  const idsOf = (kind: "user" | "role") => {
    const named = [...names.of(model.subject)].filter(([name]) => names.roles.has(name) === (kind === "role"));
    const found = named.map(([name, place]) => [name, ids.id(kind, name, () => place)] as const);
    return new Map(
      found.flatMap(([name, id]) => (id === undefined || ids.colliding[kind].has(id) ? [] : [[name, id] as const])),
    );
  };
  return { users: idsOf("user"), roles: idsOf("role") };
}
