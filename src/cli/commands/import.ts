import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { type Command, InvalidArgumentError, Option } from "commander";
import { UnreadableFile, whyUnreadable } from "../../policy/faults.js";
import type {
  CasbinOptions,
  CsvOptions,
  Imported,
  KeycloakOptions,
  KubernetesOptions,
  SourceFile,
} from "../../policy/import/index.js";
import { CannotRun } from "../cannot-run.js";

type Options = CsvOptions & CasbinOptions & KeycloakOptions & KubernetesOptions;
type Flags = Omit<Options, "onProgress"> & { json?: true; lossy?: true };
type Importer = typeof import("../../policy/import/index.js");

interface Kind {
  reader: (importer: Importer) => (files: SourceFile[], options: Options) => Imported | Promise<Imported>;
  /** Those that no other kind takes. */
  flags: string[];
}

const KINDS = new Map<string, Kind>([
  [
    "csv",
    {
      reader: ({ importCsv }) => importCsv,
      flags: ["columns", "rename", "delimiter", "date-order", "time-zone", "decimal", "text"],
    },
  ],
  ["casbin", { reader: ({ importCasbin }) => importCasbin, flags: ["match"] }],
  ["keycloak", { reader: ({ importKeycloak }) => importKeycloak, flags: ["realm"] }],
  ["kubernetes", { reader: ({ importKubernetes }) => importKubernetes, flags: ["namespace", "implicit-groups"] }],
]);
const KIND_NAMES = [...KINDS.keys()].join(", ");
const DELIMITERS = new Map(Object.entries({ comma: ",", semicolon: ";", tab: "\t", "\\t": "\t", space: " " }));

export function addImportCommand(program: Command): void {
  program
    .command("import")
    .description("print a policy that gives the same answers as the files")
    .argument("<kind>", `what the files are: ${KIND_NAMES}`)
    .argument("<files...>", "they may be gzipped; - is standard input")
    .option("--json", "print JSON instead of YAML")
    .option("--lossy", "leave out what cannot be carried over exactly")
    .option("--encoding <name>", "such as utf-8, macintosh or shift_jis (default: detected)")
    .optionsGroup("For csv:")
    .option("--columns <names>", "the columns of files without a header, such as user,permission", parseList)
    .option("--rename <old=new>", "read one header as another; old=- skips the column (repeatable)", parseRename)
    .option("--delimiter <char>", "a character, or comma, semicolon, tab or space (default: detected)", parseDelimiter)
    .addOption(new Option("--date-order <order>", "how to read 03/04/2031").choices(["dmy", "mdy", "ymd"]))
    .option("--time-zone <zone>", "of dates that name none, such as Europe/Berlin (default: UTC)")
    .addOption(new Option("--decimal <mark>", "how to read 1,234 in an attribute").choices(["point", "comma"]))
    .option("--text <names>", "attributes that stay text, whatever they look like", parseList)
    .optionsGroup("For casbin:")
    .option(
      "--match <links=function>",
      "how the application matches g, g2 or domain: exact, keyMatch, keyMatch2 or keyMatch3 (repeatable)",
      parseMatch,
    )
    .optionsGroup("For keycloak:")
    .option("--realm <name>", "which realm, if the files hold several")
    .optionsGroup("For kubernetes:")
    .option("--namespace <name>", "of the roles and bindings that name none")
    .option("--implicit-groups", "put users in system:authenticated and system:serviceaccounts, as a cluster does")
    .addHelpText(
      "after",
      `
A table's header says what it holds:
  user,role[,scope,from,until]    role,permission    senior,junior
  group,role[,scope,from,until]   user,permission    group,user
  user, with any other columns as attributes

Exit codes: 0 the policy was printed; 1 something cannot be carried over
exactly (see --lossy); 2 a file cannot be read, is broken or is ambiguous.

Examples:
  locum import csv people.csv roles.csv > policy.yaml
  locum import casbin model.conf policy.csv > policy.yaml
  locum import keycloak acme-realm.json acme-users-0.json > policy.yaml
  locum import kubernetes roles.yaml bindings.yaml > policy.yaml`,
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

function parseMatch(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, links, name] = /^(g\d*|domain)=(exact|keyMatch[23]?)$/.exec(text) ?? [];
  if (links === undefined || name === undefined) {
    throw new InvalidArgumentError("Write g, g2 or domain, then =, then exact, keyMatch, keyMatch2 or keyMatch3.");
  }
  return { ...earlier, [links]: name };
}

function parseDelimiter(text: string): string {
  const delimiter = DELIMITERS.get(text) ?? text;
  if (!/^[^"\r\n]$/.test(delimiter)) throw new InvalidArgumentError("It must be one character, and not a quote.");
  return delimiter;
}

async function runImport(kind: string, names: string[], flags: Flags, command: Command): Promise<void> {
  const { reader } = KINDS.get(kind) ?? {};
  if (!reader) throw new CannotRun(`Cannot import "${kind}": the kinds are ${KIND_NAMES}.`);
  for (const option of command.options.filter((each) => each.attributeName() in flags)) {
    const [owner = kind] = [...KINDS].find(([, other]) => other.flags.includes(option.name())) ?? [];
    if (owner !== kind) throw new CannotRun(`--${option.name()} is for ${owner}, not for ${kind}.`);
  }
  // Loaded here, so that other commands do not wait for its libraries.
  const importer = await import("../../policy/import/index.js");
  checkFlags(flags, importer);
  const files = await readFiles(names);

  const { sections, problems } = await reader(importer)(files, {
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
