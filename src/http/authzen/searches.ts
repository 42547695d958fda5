import { inTurns } from "../../engine/index.js";
import { sortedIds } from "../../model/index.js";
import { optionalObject, readAction, readEntity, readKind, type Fields } from "./entities.js";
import { actionsOf, entityOf, optionsOf, permissionOf, resourceOf, type Inquiry } from "./mapping.js";
import { pageOf, type Search } from "./paging.js";

function among<Result>(terms: unknown, keys: readonly string[], resultOf: (key: string) => Result): Search<Result> {
  return { terms, after: (last) => keys.filter((key) => key > last).map((key) => [key, resultOf(key)]) };
}

/** For a subject that is no user. */
const NOTHING: Search<never> = { terms: null, after: () => [] };

async function subjects(inquiry: Inquiry, body: Fields): Promise<Search<object>> {
  const { snapshot, access } = inquiry.view;
  const [subject, action] = [readKind(body.subject, "subject"), readAction(body.action)];
  const resource = readEntity(body.resource, "resource");
  const occasion = { subject, action, context: optionalObject(body.context, "context") };
  access.toAskAboutEveryone();
  if (!inquiry.subjectTypes.has(subject.type)) return NOTHING;
  const options = { resource: resourceOf(resource), ...optionsOf(inquiry, occasion) };
  const found = await inTurns(snapshot.whoCan(permissionOf(snapshot, resource.type, action.name), options));
  const users = found.map(({ id }) => id);
  return among(["subject", subject.type, action.name, options], users, (id) => ({ type: subject.type, id }));
}

function resources(inquiry: Inquiry, body: Fields): Search<object> {
  const { snapshot, access } = inquiry.view;
  const [subject, action] = [readEntity(body.subject, "subject"), readAction(body.action)];
  const { type, properties } = readKind(body.resource, "resource");
  const occasion = { subject, action, context: optionalObject(body.context, "context") };
  access.toAskAbout(subject.id);
  if (!inquiry.subjectTypes.has(subject.type)) return NOTHING;
  // Each result has its own path, as it has its own id.
  const { path, ...attrs } = properties ?? {};
  const options = { resource: { attrs }, ...optionsOf(inquiry, occasion) };
  const allows = snapshot.canOnEach(subject.id, permissionOf(snapshot, type, action.name), options);
  return {
    terms: ["resource", subject.type, subject.id, action.name, type, options],
    *after(last) {
      for (const stored of snapshot.state.resources.all()) {
        const entity = stored.id > last ? entityOf(stored, type) : undefined;
        if (entity && allows(stored.id, { ...entity.properties, id: entity.id, type })) yield [stored.id, entity];
      }
    },
  };
}

function actions(inquiry: Inquiry, body: Fields): Search<object> {
  const { snapshot, access } = inquiry.view;
  const [subject, resource] = [readEntity(body.subject, "subject"), readEntity(body.resource, "resource")];
  const occasion = { subject, context: optionalObject(body.context, "context") };
  access.toAskAbout(subject.id);
  if (!inquiry.subjectTypes.has(subject.type)) return NOTHING;
  const options = { resource: resourceOf(resource), ...optionsOf(inquiry, occasion) };
  const names = sortedIds(actionsOf(snapshot, resource.type, snapshot.whatCan(subject.id, options)));
  return among(["action", subject.type, subject.id, options], names, (name) => ({ name }));
}

type Searching = (inquiry: Inquiry, body: Fields) => Search<object> | Promise<Search<object>>;

const paged = (search: Searching) => async (inquiry: Inquiry, body: Fields) =>
  pageOf(await search(inquiry, body), body.page, inquiry.limits);

export const searchSubjects = paged(subjects);
export const searchResources = paged(resources);
export const searchActions = paged(actions);
