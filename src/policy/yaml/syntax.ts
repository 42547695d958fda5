import type { YAMLException } from "js-yaml";

/** The second parser is ten times slower. */
const LONGEST_REREAD = 2_000_000;

/** What pasting leaves behind. A parser trips over it some lines later, and names something else. */
const SLIPS = [
  [/^ *```/m, "This is a Markdown fence; take it out."],
  [/^ *\u00a0|:\u00a0/m, "This is a no-break space; type an ordinary one."],
  [/^ *\/\//m, "A comment begins with # in YAML, and JSON has none."],
] as const;
const TAB = [/^ *\t/m, "Tabs cannot indent YAML; use spaces."] as const;

function slipsIn(text: string): { offset: number; message: string }[] {
  const isJson = /^\s*[{[]/.test(text);
  return [...SLIPS, ...(isJson ? [] : [TAB])].flatMap(([pattern, message]) => {
    const offset = text.search(pattern);
    return offset < 0 ? [] : { offset, message };
  });
}

/** Every syntax error of a text. js-yaml is fast but stops at the first, so a parser that recovers is asked for all. */
export async function syntaxFaults(text: string, first: YAMLException): Promise<{ offset: number; message: string }[]> {
  const only = [{ offset: first.mark?.position ?? 0, message: sentence(first.reason) }];
  if (text.length > LONGEST_REREAD || first.reason.includes("maxDepth")) return only;
  const { parseAllDocuments } = await import("yaml");
  const errors = parseAllDocuments(text, { prettyErrors: false, stringKeys: true }).flatMap((each) => each.errors);

  // One slip often trips the parser several times on its line.
  const byLine = new Map<number, { offset: number; message: string }>();
  for (const slip of slipsIn(text)) byLine.set(text.lastIndexOf("\n", slip.offset - 1), slip);
  for (const { pos, message, code } of errors) {
    const line = text.lastIndexOf("\n", pos[0] - 1);
    const hint =
      code === "BLOCK_AS_IMPLICIT_KEY" ? ' Check the indentation, and put text that holds ": " in quotes.' : "";
    if (!byLine.has(line)) byLine.set(line, { offset: pos[0], message: sentence(message) + hint });
  }
  const all = [...byLine.values()];
  return errors.some(({ code }) => code !== "DUPLICATE_KEY") ? all : [...only, ...all];
}

const sentence = (text: string) => `${text.charAt(0).toUpperCase()}${text.slice(1, 200)}.`;

/**
 * People close a bracket right under the key that opened it. YAML 1.2 asks for one more space, as js-yaml does, and
 * most other readers do not. Adding it moves nothing else but a comment.
 */
export async function indentClosingBrackets(text: string): Promise<string> {
  const { CST, Lexer } = await import("yaml");
  const markers: string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];
  const pieces: string[] = [];
  let [offset, copied, open, previous] = [0, 0, 0, ""];
  for (const token of new Lexer().lex(text)) {
    const inText = previous === CST.SCALAR;
    previous = token;
    if (markers.includes(token)) continue;
    if (!inText && (token === "[" || token === "{")) open += 1;
    if (!inText && (token === "]" || token === "}") && --open === 0 && beginsLine(text, offset)) {
      pieces.push(text.slice(copied, offset), " ");
      copied = offset;
    }
    offset += token.length;
  }
  return pieces.join("") + text.slice(copied);
}

function beginsLine(text: string, offset: number): boolean {
  let before = offset - 1;
  while (text[before] === " ") before -= 1;
  return text[before] === "\n";
}
