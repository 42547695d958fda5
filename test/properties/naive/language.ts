// The expressions and recurrences that histories may use, each with its meaning in plain JavaScript.

const equal = (a, b) => a !== undefined && a === b;

export const CONDITIONS = {
  "context.network == 'office'": ({ context }) => context?.network === "office",
  "resource.attrs.amount <= principal.attrs.limit": ({ resource, principal }) =>
    resource?.attrs?.amount <= principal.attrs.limit,
  "delegator.attrs.staff == true": ({ delegator }) => delegator.attrs.staff === true,
  "!(resource.attrs.enteredBy in actors)": ({ resource, actors }) =>
    resource?.attrs?.enteredBy !== undefined && !actors.has(resource.attrs.enteredBy),
  "permission != 'approve' || resource.attrs.amount <= 100": ({ permission, resource }) =>
    permission !== "approve" || resource?.attrs?.amount <= 100,
  "subject.attrs.grade >= 3": ({ subject }) => subject.attrs.grade >= 3,
};

export const REQUIREMENTS = {
  "to.attrs.grade >= 3": ({ to }) => to.attrs.grade >= 3,
  "to.attrs.staff == true": ({ to }) => to.attrs.staff === true,
  "to.attrs.site == delegator.attrs.site": ({ to, delegator }) => equal(to.attrs.site, delegator.attrs.site),
  "to.attrs.site == principal.attrs.site": ({ to, principal }) => equal(to.attrs.site, principal.attrs.site),
};

export const APPROVALS = {
  "approver.attrs.grade >= 4": ({ approver }) => approver.attrs.grade >= 4,
  "approver.attrs.site == delegator.attrs.site": ({ approver, delegator }) =>
    equal(approver.attrs.site, delegator.attrs.site),
  "approver.attrs.site == to.attrs.site": ({ approver, to }) => equal(approver.attrs.site, to.attrs.site),
};

export const INVARIANTS = {
  "subject.attrs.grade >= 3": ({ attrs }) => attrs.grade >= 3,
  "size(subject.roles) <= 3": ({ roles }) => roles.size <= 3,
  "!('pay' in subject.permissions)": ({ permissions }) => !permissions.has("pay"),
  "'clerk' in subject.roles": ({ roles }) => roles.has("clerk"),
};

export const isTrue = (expression: string | null, variables: object): boolean =>
  expression === null || (CONDITIONS[expression] ?? REQUIREMENTS[expression])(variables);

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

export const DURATIONS = { PT2H: 2 * HOUR, PT12H: 12 * HOUR, P2D: 2 * DAY, P7D: 7 * DAY, P400D: 400 * DAY };

export const RECURRENCES = [
  { start: "2030-01-01T08:00", rrule: "FREQ=DAILY", duration: "PT10H", timeZone: "UTC" },
  { start: "2029-12-31T17:00", rrule: "FREQ=WEEKLY;BYDAY=MO,WE,FR", end: "07:00", timeZone: "Asia/Tokyo" },
];

export function inWindow(recurrence: { timeZone: string } | null, instant: number) {
  if (recurrence === null) return true;
  const hour = (instant % DAY) / HOUR;
  if (recurrence.timeZone === "UTC") return hour >= 8 && hour < 18;
  // Tokyo is nine hours ahead all year, so its night shift is one day's 08:00 to 22:00 in UTC.
  return hour >= 8 && hour < 22 && [1, 3, 5].includes(new Date(instant).getUTCDay());
}
