/** Windows that come back, in the local time of a named zone. It has one of `duration` and `end`. */
export interface Recurrence {
  readonly start: string;
  readonly rrule: string;
  readonly duration: string | null;
  readonly end: string | null;
  readonly timeZone: string;
}
