import type { Catalogue } from "../catalogue/catalogue.js";
import { named, requireAll } from "../catalogue/names.js";
import type { PermissionSet } from "../catalogue/permission-set.js";
import { namedDelegator } from "../delegating/delegate.js";
import { inquire } from "../delegating/inquiry.js";
import { beginWrite } from "../execute.js";
import { passableFrom, rightsOf } from "../grants/carried.js";
import { byId } from "../ids.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import { filtered, sorted, type Work } from "../work.js";
import type { Circumstances } from "../write.js";
import { kindOf, type Gift, type Template, type TemplateKind } from "./records.js";
import { giftOf, requestOf } from "./terms.js";
import { couldSend } from "./using.js";

/** A template of any kind, as it is listed. */
export interface ListedTemplate extends Template, Gift {
  readonly kind: TemplateKind;
  readonly uses: number;
  readonly lastUsedAt: Instant | null;
}

export interface TemplateQuestion {
  /** Only those, and the roles, that have just these permissions with what they imply. */
  readonly permissions?: readonly string[] | null | undefined;
  readonly onBehalfOf?: string | null | undefined;
  /** Whether or not anyone could use them. */
  readonly all?: boolean | null | undefined;
  readonly keeps?: ((template: ListedTemplate) => boolean) | undefined;
  readonly first?: number | undefined;
}

const UNUSED = { uses: 0, lastUsedAt: null };
const UNNAMED = { name: null, description: null };

function listed(template: Template, kind: TemplateKind, use: Pick<ListedTemplate, "uses" | "lastUsedAt">) {
  return { ...template, ...giftOf(template.terms), kind, uses: use.uses, lastUsedAt: use.lastUsedAt };
}

function everyTemplate({ templates, templateUses }: State): ListedTemplate[] {
  return [
    ...templates.all().map((template) => listed(template, "PREDEFINED", templateUses.get(template.id) ?? UNUSED)),
    ...templateUses.all().flatMap((use) => {
      if (!use.learnt) return [];
      const terms = Object.fromEntries(Object.entries({ ...use.learnt }).filter(([, ids]) => ids.length > 0));
      return listed({ id: use.id, ...UNNAMED, terms }, kindOf(use), use);
    }),
  ];
}

/** The permissions that it passes from a source that has them all. */
function passedBy(catalogue: Catalogue, gift: Gift): PermissionSet {
  return passableFrom(catalogue, rightsOf(catalogue, gift), gift.except);
}

function* matching(state: State, wanted: readonly string[], templates: ListedTemplate[]): Work<ListedTemplate[]> {
  const { catalogue } = state;
  const target = catalogue.permissions.withImplied(catalogue.permissions.setOf(wanted));
  const isExact = (gift: Gift) => {
    const passed = passedBy(catalogue, gift);
    return passed.within(target) && target.within(passed);
  };
  const roles = yield* filtered(state.roles.all(), ({ id }) => isExact(giftOf({ roles: [id] })));
  return [
    ...roles.map(({ id, name, description }) =>
      listed({ id, name, description, terms: { roles: [id] } }, "ROLE", UNUSED),
    ),
    ...(yield* filtered(templates, isExact)),
  ];
}

/** The templates open to the caller, by falling use. The operator, who holds nothing, is shown all. */
export function* listTemplates(
  state: State,
  question: TemplateQuestion,
  circumstances: Circumstances,
): Work<ListedTemplate[]> {
  const { keeps = () => true, first = Infinity } = question;
  const write = beginWrite(state, circumstances);
  const { caller, limits } = write;
  const asked = inquire(() => {
    const request = requestOf({ onBehalfOf: question.onBehalfOf, permissions: question.permissions }, limits);
    requireAll(state, named("permissions", request.permissions, "permissions"));
    if (request.onBehalfOf !== null) namedDelegator(write, { ...request, permissions: [] });
    return request;
  });
  if (!asked) return [];
  const { onBehalfOf, permissions } = asked;
  const isUsable = ({ terms }: ListedTemplate) =>
    question.all === true ||
    (onBehalfOf ?? caller) === null ||
    couldSend(write, { ...requestOf(terms, limits), onBehalfOf });

  const byUse = yield* sorted(everyTemplate(state), (a, b) => b.uses - a.uses || byId(a, b));
  const found: ListedTemplate[] = [];
  for (const template of question.permissions ? yield* matching(state, permissions, byUse) : byUse) {
    if (found.length >= first) break;
    if (keeps(template) && isUsable(template)) found.push(template);
    yield;
  }
  return found;
}
