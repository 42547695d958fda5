import { refuse } from "./refusal.js";

/** The limits that the model itself enforces. Past one, a write is refused with LIMIT_EXCEEDED. */
export interface ModelLimits {
  /** Entries and grants that one write creates. */
  readonly recordsPerWrite: number;
  readonly recipients: number;
  /** In characters, as are the next two. */
  readonly idLength: number;
  readonly scopeLength: number;
  readonly expressionLength: number;
  /** Of `attrs` or `context`, as JSON. */
  readonly jsonBytes: number;
  readonly jsonDepth: number;
  /** Steps down through roles, groups or delegations. */
  readonly levels: number;
}

export const MODEL_LIMITS: ModelLimits = {
  recordsPerWrite: 100_000,
  recipients: 1_000,
  idLength: 256,
  scopeLength: 1_024,
  expressionLength: 4_096,
  jsonBytes: 65_536,
  jsonDepth: 16,
  levels: 1_000,
};

/** Counts code points, so that an emoji is one character. */
export function longerThan(text: string, characters: number): boolean {
  return text.length > characters && (text.length > 2 * characters || Array.from(text).length > characters);
}

export function requireWithinRecordLimit(created: number, { recordsPerWrite }: ModelLimits): void {
  if (created <= recordsPerWrite) return;
  refuse(
    "LIMIT_EXCEEDED",
    `This would create more than the limit of ${recordsPerWrite} records in one write; split it, as \`locum apply\` does.`,
  );
}
