import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { type Command, InvalidArgumentError, Option } from "commander";
import { UnreadableFile, whyUnreadable } from "../../policy/faults.js";
import type { CsvOptions, SourceFile } from "../../policy/import/index.js";
import { CannotRun } from "../cannot-run.js";

type Flags = Omit<CsvOptions, "onProgress"> & { json?: true; lossy?: true };
type Importer = typeof import("../../policy/import/index.js");

const KINDS = ["csv"];
const DELIMITERS = new Map(Object.entries({ comma: ",", semicolon: ";", tab: "\t", "\\t": "\t", space: " " }));

export function addImportCommand(program: Command): void {
  program
    .command("import")
    .description("print a policy that gives the same answers as the files")
    .argument("<kind>", `what the files are: ${KINDS.join(", ")}`)
    .argument("<files...>", "they may be gzipped; - is standard input")
    .option("--json", "print JSON instead of YAML")
    .option("--lossy", "leave out what cannot be carried over exactly")
    .option("--columns <names>", "the columns of files without a header, such as user,permission", parseList)
    .option("--rename <old=new>", "read one header as another; old=- skips the column (repeatable)", parseRename)
    .option("--delimiter <char>", "a character, or comma, semicolon, tab or space (default: detected)", parseDelimiter)
    .option("--encoding <name>", "such as utf-8, macintosh or shift_jis (default: detected)")
    .addOption(new Option("--date-order <order>", "how to read 03/04/2031").choices(["dmy", "mdy", "ymd"]))
    .option("--time-zone <zone>", "of dates that name none, such as Europe/Berlin (default: UTC)")
    .addOption(new Option("--decimal <mark>", "how to read 1,234 in an attribute").choices(["point", "comma"]))
    .option("--text <names>", "attributes that stay text, whatever they look like", parseList)
    .addHelpText(
      "after",
      `
Tables are told apart by their headers:
  user,role[,scope,from,until]    role,permission    senior,junior
  group,role[,scope,from,until]   user,permission    group,user
  user, with any other columns as attributes

Exit codes: 0 the policy was printed; 1 something cannot be carried over
exactly (see --lossy); 2 a file cannot be read, is broken or is ambiguous.

Example:
  locum import csv people.csv roles.csv > policy.yaml`,
    )
    .action(runImport);
}

function parseList(text: string): string[] {
  return text.split(",").map((name) => name.trim());
}

function parseRename(text: string, earlier: [string, string][] = []): [string, string][] {
  const [, from, to] = /^(.+)=(.+)$/.exec(text) ?? [];
  if (from === undefined || to === undefined) throw new InvalidArgumentError('Write it as in "Staff No=user".');
  return [...earlier, [from.trim(), to.trim()]];
}

function parseDelimiter(text: string): string {
  const delimiter = DELIMITERS.get(text) ?? text;
  if (!/^[^"\r\n]$/.test(delimiter)) throw new InvalidArgumentError("It must be one character, and not a quote.");
  return delimiter;
}

async function runImport(kind: string, names: string[], flags: Flags): Promise<void> {
  if (!KINDS.includes(kind)) throw new CannotRun(`Cannot import "${kind}": the kinds are ${KINDS.join(", ")}.`);
  // Loaded here, so that other commands do not wait for its libraries.
  const importer = await import("../../policy/import/index.js");
  checkFlags(flags, importer);
  const files = await readFiles(names);

  const { sections, problems } = importer.importCsv(files, {
    ...flags,
    onProgress(file, rows) {
      showProgress(`Reading ${file}: ${rows.toLocaleString("en")} rows`);
    },
  });
  showProgress("");
  if (problems.length > 0) console.error(problems.map(importer.formatProblem).join("\n"));
  if (!sections) {
    process.exitCode = 2;
  } else if (!flags.lossy && problems.some(({ severity }) => severity === "loss")) {
    console.error(
      "No policy was printed. Give --lossy to import the rest, which may give less access than the source.",
    );
    process.exitCode = 1;
  } else {
    await print(flags.json ? importer.jsonPieces(sections) : importer.yamlPieces(sections));
  }
}

function checkFlags({ columns, encoding, timeZone }: Flags, importer: Importer): void {
  const fault = columns && importer.columnsProblem(columns);
  if (fault) throw new CannotRun(`--columns ${columns.join()}: ${fault}`);
  if (encoding !== undefined && !importer.isEncoding(encoding)) {
    throw new CannotRun(`--encoding ${encoding}: not a known encoding, such as utf-8 or windows-1250.`);
  }
  if (timeZone !== undefined && !importer.isTimeZone(timeZone)) {
    throw new CannotRun(`--time-zone ${timeZone}: not a known time zone, such as Europe/Berlin.`);
  }
}

async function readFiles(names: string[]): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  const faults: string[] = [];
  for (const name of new Set(names)) {
    try {
      files.push(
        name === "-" ? { name: "stdin", bytes: await buffer(process.stdin) } : { name, bytes: await readFile(name) },
      );
    } catch (error) {
      faults.push(new UnreadableFile(name, whyUnreadable(error)).message);
    }
  }
  if (faults.length > 0) throw new CannotRun(faults.join(" "));
  return files;
}

async function print(pieces: Iterable<string>): Promise<void> {
  if (!process.stdout.isTTY) showProgress("Writing the policy");
  try {
    await pipeline(pieces, process.stdout, { end: false });
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    // A reader such as `head` has seen enough.
    if (code !== "EPIPE") throw new CannotRun(`Cannot write the policy: ${message}.`);
  } finally {
    showProgress("");
  }
}

function showProgress(line: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${line}`);
}
