import { autocompletion, closeBrackets, closeBracketsKeymap, insertBracket } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { useEffect, useRef, useState, type MutableRefObject } from "react";
import { nonce } from "../session/settings.js";
import { complete } from "./completions.js";
import type { Fault } from "./faults.js";

interface Props {
  /** Only its first value is read. */
  readonly text: string;
  /** Must stay the same function. */
  readonly onChange: (text: string) => void;
  /** Undefined while they are still those of an earlier text. */
  readonly faults: readonly Fault[] | undefined;
  readonly isReadOnly: boolean;
  readonly viewRef: MutableRefObject<EditorView | undefined>;
}

const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--accent)" },
  { tag: tags.string, color: "var(--wait)" },
  { tag: [tags.comment, tags.punctuation], color: "var(--muted)" },
]);

/** Left to type over a selection, Chromium keeps its colours in a style attribute, which the page's policy forbids. */
const TYPING_OVER = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const { state } = view;
    if (inputType !== "insertText" || data === null || state.readOnly || state.selection.main.empty) return false;
    const typing = { userEvent: "input.type", scrollIntoView: true };
    view.dispatch(insertBracket(state, data) ?? state.update(state.replaceSelection(data), typing));
    return true;
  },
});

/** Tab is left to move the focus, so that the keyboard is never trapped. */
const EXTENSIONS = [
  ...[lineNumbers(), lintGutter(), highlightActiveLine(), history(), search({ top: true }), closeBrackets()],
  ...[yaml(), syntaxHighlighting(COLOURS), autocompletion({ override: [complete], icons: false })],
  keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
  TYPING_OVER,
  EditorView.lineWrapping,
  EditorView.cspNonce.of(nonce),
  EditorView.contentAttributes.of({ "aria-label": "The policy, in YAML", tabindex: "0" }),
];

export function Editor({ text, onChange, faults, isReadOnly, viewRef }: Props) {
  const parent = useRef<HTMLDivElement>(null);
  const [doc] = useState(text);
  useEffect(() => {
    const listener = EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged) onChange(state.doc.toString());
    });
    const view = new EditorView({
      doc,
      parent: parent.current ?? undefined,
      extensions: [EXTENSIONS, EditorState.readOnly.of(isReadOnly), listener],
    });
    viewRef.current = view;
    return () => {
      view.destroy();
    };
  }, [doc, isReadOnly, onChange, viewRef]);

  useEffect(() => {
    const view = viewRef.current;
    if (!view || !faults) return;
    const within = (position: number) => Math.min(position, view.state.doc.length);
    view.dispatch(
      setDiagnostics(
        view.state,
        faults.map(({ from, to, message }) => ({ from: within(from), to: within(to), message, severity: "error" })),
      ),
    );
  }, [faults, viewRef]);
  return <div ref={parent} className="editor" />;
}
