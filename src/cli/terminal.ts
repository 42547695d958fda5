/** Control characters, and the marks that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;

/** One line that cannot move the cursor or pass for another, whoever wrote its parts. */
export function printable(line: string): string {
  return line.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

const joined = (lines: string | readonly string[]) =>
  [lines]
    .flat()
    .map((line) => `${printable(line)}\n`)
    .join("");

/** A command's answer, on standard output. */
export function print(lines: string | readonly string[]): void {
  process.stdout.write(joined(lines));
}

/** Errors, warnings and progress, on standard error. */
export function tell(lines: string | readonly string[]): void {
  process.stderr.write(joined(lines));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

const PATIENCE = 5_000;

/** Says what is going on, for as long as it takes longer than a person expects. */
export async function withProgress<T>(doing: string, work: () => Promise<T>): Promise<T> {
  const began = performance.now();
  const timer = setInterval(() => {
    tell(`${doing} (${Math.round((performance.now() - began) / 1000)} s)`);
  }, PATIENCE);
  try {
    return await work();
  } finally {
    clearInterval(timer);
  }
}
