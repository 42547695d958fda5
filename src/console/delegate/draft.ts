import type { Delegation, Refusal } from "../api/fragments.js";
import type { Named } from "../words/names.js";
import { toLocalInput, WEEKDAYS, ZONE } from "../words/time.js";
import type { DelegateInput, Option } from "./operations.js";

export interface Recipient extends Named {
  readonly kind: "user" | "group" | "role";
}

export interface Part extends Named {
  readonly kind: "roles" | "abilities" | "permissions";
}

/** The form, as it has been filled in. */
export interface Draft {
  readonly to?: Recipient;
  /** Left out: all that the option offers. */
  readonly parts?: readonly Part[];
  readonly length: "P1D" | "P7D" | "P14D" | "longest" | "dates";
  readonly from?: string;
  readonly until?: string;
  readonly reason: string;
  readonly furtherSteps: string;
  readonly allowance?: { uses: string; amount: string };
  readonly mode?: Delegation["mode"];
  readonly scope: string;
  readonly except: readonly Named[];
  readonly hours?: { days: readonly string[]; from: string; to: string };
  readonly purposes: readonly Named[];
  readonly level?: NonNullable<Delegation["level"]>;
  readonly when: string;
  readonly where: string;
  readonly onwardWhere: string;
  readonly ticket?: {
    most: string;
    per: "ALL" | "WINDOW";
    user?: Named;
    role?: Named;
    needs: "whileActive" | "whileInactive";
  };
}

export const BLANK: Draft = {
  ...{ length: "longest", reason: "", furtherSteps: "0", scope: "", except: [] },
  ...{ purposes: [], when: "", where: "", onwardWhere: "" },
};

/** A field of any form that makes a delegation. */
export interface Filling {
  readonly draft: Draft;
  readonly change: (changes: Partial<Draft>) => void;
  readonly refusalsOf: (field: Field) => Refusal[];
}

/** A field that depends on what the rule offers. */
export interface Editing extends Filling {
  readonly option: Option;
}

/** Those from `mode` on stand behind "More options". */
const FIELDS = [
  "to",
  "onBehalfOf",
  "what",
  "validity",
  "reason",
  "furtherSteps",
  "allowance",
  "mode",
  "scope",
  "except",
  "purposes",
  "level",
  "recurrence",
  "when",
  "where",
  "onwardTo",
  "ticket",
] as const;
export type Field = (typeof FIELDS)[number] | "none";

export const isTuckedAway = (field: Field) => field !== "none" && FIELDS.indexOf(field) >= FIELDS.indexOf("mode");

export function fieldAt({ path }: Refusal): Field {
  const [first = "", second] = path ?? [];
  if (["roles", "abilities", "permissions", "source"].includes(first)) return "what";
  return FIELDS.find((field) => field === (second === "recurrence" ? second : first)) ?? "none";
}

/** What can be lent under an option without naming its parts. Undefined if there are too many to name. */
export function wholeOf({ topRoles, abilities, permissions }: Option): Part[] | undefined {
  if (topRoles.length > 0) return topRoles.map((role) => ({ ...role, kind: "roles" }));
  if (abilities.length > 20 || permissions.length > 20) return undefined;
  return [
    ...abilities.map((ability) => ({ ...ability, kind: "abilities" as const })),
    ...permissions.map((permission) => ({ ...permission, kind: "permissions" as const })),
  ];
}

export const partsOf = (draft: Draft, option: Option) => draft.parts ?? wholeOf(option) ?? [];

export function modeOf({ mode }: Draft, { modes }: Option): Delegation["mode"] {
  return modes.find((each) => each === mode) ?? modes.find((each) => each === "GRANT") ?? modes[0] ?? "GRANT";
}

export function idsOf(parts: readonly Part[]) {
  const ids = (kind: Part["kind"]) => parts.flatMap((part) => (part.kind === kind ? part.id : []));
  return { roles: ids("roles"), abilities: ids("abilities"), permissions: ids("permissions") };
}

export const itemsOf = (draft: Draft, option: Option) => ({
  source: option.source.id,
  ...idsOf(partsOf(draft, option)),
});

const isCount = (text: string) => /^\d{1,9}$/.test(text);
/** A comma is a thousand to one reader and a point to another, so it is taken from neither. */
const isAmount = (text: string) => /^\d{1,15}(\.\d+)?$/.test(text);
const given = (text: string) => text.trim() || undefined;

/** Of the limits that every form has. */
export function gapInLimits({ length, until, allowance }: Draft): string | undefined {
  if (length === "dates" && !until) return "Say when it ends.";
  if (!allowance) return undefined;
  const [uses, amount] = [given(allowance.uses), given(allowance.amount)];
  if (!uses && !amount) return "Give the allowance a number of uses, an amount, or both.";
  if (uses && !isCount(uses)) return "Give the allowance's uses as a whole number.";
  if (amount && !isAmount(amount)) return "Give the allowance's amount in digits, such as 5000 or 49.50.";
  return undefined;
}

/** What has to be filled in before there is a request to try. */
export function gapIn(draft: Draft, option: Option): string | undefined {
  if (!draft.to) return "Choose who it is for.";
  if (partsOf(draft, option).length === 0) return "Tick what they should be able to do.";
  if (option.requireReason && draft.reason.trim() === "") return "Give a reason: the rules ask for one.";
  if (modeOf(draft, option) === "HANDOVER") return undefined;
  if (!isCount(draft.furtherSteps)) return "Say how many times it may be passed on, as a whole number.";
  const { hours, ticket } = draft;
  if (hours && (hours.days.length === 0 || !hours.from || !hours.to)) return "Choose the days and hours.";
  if (ticket?.most && !isCount(ticket.most)) return "Say how often it may be switched on, as a whole number.";
  if (ticket && Boolean(ticket.user) !== Boolean(ticket.role))
    return "Choose both the person and the role that it depends on.";
  return gapInLimits(draft);
}

/** It starts a week early, so that a window which is open at the start counts. */
function recurrenceOf({ days, from, to }: NonNullable<Draft["hours"]>) {
  const first = new Date();
  first.setDate(first.getDate() - 7);
  const codes = Object.keys(WEEKDAYS);
  while (!days.includes(codes[(first.getDay() + 6) % 7] ?? "")) first.setDate(first.getDate() + 1);
  const rrule = `FREQ=WEEKLY;BYDAY=${codes.filter((code) => days.includes(code)).join(",")}`;
  return { start: `${toLocalInput(first.getTime()).slice(0, 10)}T${from}`, rrule, end: to, timeZone: ZONE };
}

function validityOf({ length, from, until, hours }: Draft) {
  const time = length === "dates" ? { from, until } : length === "longest" ? undefined : { for: length };
  return hours ? { ...time, recurrence: recurrenceOf(hours) } : time;
}

function ticketOf({ most, per, user, role, needs }: NonNullable<Draft["ticket"]>) {
  return {
    maxActivations: most ? Number(most) : undefined,
    per,
    ...(user && role && { [needs]: [{ user: user.id, role: role.id }] }),
  };
}

export const recipientOf = ({ to }: Draft) => to && [{ [to.kind]: to.id }];

/** What every form can say. All that is left blank is left out, so that a template's own terms stand. */
export function simpleTermsOf(draft: Draft) {
  const { allowance } = draft;
  const numberIn = (text: string) => (given(text) ? Number(text) : undefined);
  return {
    reason: given(draft.reason),
    validity: validityOf(draft),
    scope: given(draft.scope),
    allowance: allowance && { uses: numberIn(allowance.uses), amount: numberIn(allowance.amount) },
  };
}

/** For a draft with no gap. */
export function inputOf(draft: Draft, option: Option): DelegateInput {
  const mode = modeOf(draft, option);
  const request = { to: recipientOf(draft), ...itemsOf(draft, option), mode };
  // A handover takes no limits, and the form shows none for it.
  if (mode === "HANDOVER") return { ...request, reason: given(draft.reason) };
  return {
    ...request,
    ...simpleTermsOf(draft),
    furtherSteps: Number(draft.furtherSteps),
    except: draft.except.map(({ id }) => id),
    purposes: draft.purposes.length > 0 ? draft.purposes.map(({ id }) => id) : undefined,
    level: draft.level,
    when: given(draft.when),
    where: given(draft.where),
    onwardTo: given(draft.onwardWhere) === undefined ? undefined : { where: draft.onwardWhere },
    ticket: draft.ticket && ticketOf(draft.ticket),
  };
}
