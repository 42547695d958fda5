/** Lines and columns count from 1, and a column counts characters. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/**
 * An `error` means that the source is broken or ambiguous. A `loss` is something sound that a policy cannot say, and
 * that was left out. A `note` tells of a choice that the user may want to check.
 */
export type Severity = "error" | "loss" | "note";

export interface Problem extends Place {
  severity: Severity;
  message: string;
}

export class Problems {
  readonly all: Problem[] = [];
  readonly #told = new Set<string>();

  /** The same is not said twice of one place. */
  add(severity: Severity, place: Place, message: string): void {
    const told = formatProblem({ ...place, severity, message });
    if (this.#told.has(told)) return;
    this.#told.add(told);
    this.all.push({ ...place, severity, message });
  }

  has(severity: Severity): boolean {
    return this.all.some((problem) => problem.severity === severity);
  }
}

export const startOf = (file: string): Place => ({ file, line: 1, column: 1 });

const LONGEST_QUOTE = 60;

/** Someone's text, fit for a one-line message on a terminal. */
export function quoted(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return JSON.stringify(short).replace(/\p{Cc}/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function formatProblem({ file, line, column, severity, message }: Problem): string {
  return `${file}:${line}:${column}: ${severity === "note" ? "note: " : ""}${message}`;
}
