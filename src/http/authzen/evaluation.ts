import { batchSize, confined } from "../../graphql/index.js";
import { LocumError, quote } from "../../model/index.js";
import { invalid, optionalObject, readAction, readEntity, type Action, type Entity, type Fields } from "./entities.js";
import { optionsOf, permissionOf, resourceOf, type Inquiry } from "./mapping.js";

interface Question {
  readonly subject: Entity;
  readonly action: Action;
  readonly resource: Entity;
  readonly context: Fields | undefined;
}

interface Answer {
  readonly decision: boolean;
  readonly context: object;
}

const isAbsent = (value: unknown) => value === undefined || value === null;

function readQuestion({ subject, action, resource, context }: Fields, defaults: Partial<Question> = {}): Question {
  return {
    subject: defaults.subject && isAbsent(subject) ? defaults.subject : readEntity(subject, "subject"),
    action: defaults.action && isAbsent(action) ? defaults.action : readAction(action),
    resource: defaults.resource && isAbsent(resource) ? defaults.resource : readEntity(resource, "resource"),
    context: optionalObject(context, "context") ?? defaults.context,
  };
}

function readDefaults({ subject, action, resource, context }: Fields): Partial<Question> {
  return {
    subject: isAbsent(subject) ? undefined : readEntity(subject, "subject"),
    action: isAbsent(action) ? undefined : readAction(action),
    resource: isAbsent(resource) ? undefined : readEntity(resource, "resource"),
    context: optionalObject(context, "context"),
  };
}

function decide(inquiry: Inquiry, question: Question): Answer {
  const { snapshot, access } = inquiry.view;
  const { subject, action, resource } = question;
  access.toAskAbout(subject.id);
  if (!inquiry.subjectTypes.has(subject.type)) {
    return { decision: false, context: { explanation: `A subject of type ${quote(subject.type)} is not a user.` } };
  }
  const options = optionsOf(inquiry, question);
  const verdict = snapshot.check({
    user: subject.id,
    permission: permissionOf(snapshot, resource.type, action.name),
    resource: resourceOf(resource),
    context: options.context,
    onBehalfOf: options.onBehalfOf,
    purpose: options.purpose,
  });
  const { allowed, explanation, onBehalfOf, level } = confined(verdict, inquiry.view);
  return {
    decision: allowed,
    context: { explanation, ...(onBehalfOf !== null && { onBehalfOf }), ...(level && { level }) },
  };
}

export function evaluate(inquiry: Inquiry, body: Fields): Answer {
  return decide(inquiry, readQuestion(body));
}

/** The decision after which each semantic stops. */
const STOPS_AT = new Map<unknown, boolean | null>([
  ["execute_all", null],
  ["deny_on_first_deny", false],
  ["permit_on_first_permit", true],
]);

/** A faulty item is denied by itself. That the caller may not ask is a fault of the whole request. */
function decideItem(inquiry: Inquiry, item: unknown, index: number, defaults: Partial<Question>): Answer {
  try {
    const fields = optionalObject(item, `evaluations[${index}]`);
    if (!fields) throw invalid(`\`evaluations[${index}]\` must be an object.`);
    return decide(inquiry, readQuestion(fields, defaults));
  } catch (error) {
    if (!(error instanceof LocumError) || (error.code !== "INVALID" && error.code !== "LIMIT_EXCEEDED")) throw error;
    return { decision: false, context: { error: { status: 400, message: error.message } } };
  }
}

export function evaluateAll(inquiry: Inquiry, body: Fields): Answer | { evaluations: Answer[] } {
  const stopsAt = STOPS_AT.get(optionalObject(body.options, "options")?.evaluations_semantic ?? "execute_all");
  if (stopsAt === undefined)
    throw invalid(`\`options.evaluations_semantic\` must be one of ${[...STOPS_AT.keys()].join(", ")}.`);
  const items = body.evaluations ?? [];
  if (!Array.isArray(items)) throw invalid("`evaluations` must be a list.");
  if (items.length === 0) return evaluate(inquiry, body);
  batchSize(items.length, inquiry.limits);

  const defaults = readDefaults(body);
  const evaluations: Answer[] = [];
  for (const [index, item] of items.entries()) {
    const answer = decideItem(inquiry, item, index, defaults);
    evaluations.push(answer);
    if (answer.decision === stopsAt) break;
  }
  return { evaluations };
}
