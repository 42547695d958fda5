import type { EditorView } from "@codemirror/view";
import { useCallback, useEffect, useMemo, useRef, useState } from "react";
import { useWrite } from "../api/asking.js";
import { ask } from "../api/client.js";
import { Button } from "../parts/Button.js";
import { Failure } from "../parts/Failure.js";
import { Notice } from "../parts/Notice.js";
import { useSettled } from "../parts/settling.js";
import { recall, remember } from "../session/tab-storage.js";
import { useViewer } from "../session/viewer.js";
import { changesBetween, parse, placeOf, valueOf, type Entries } from "./document.js";
import { Editor } from "./Editor.js";
import { FaultList } from "./FaultList.js";
import { faultsIn } from "./faults.js";
import { TRY_POLICY } from "./operations.js";
import { ReviewDialog } from "./ReviewDialog.js";

interface Props {
  /** What its draft is kept under. */
  readonly name: string;
  /** The part as Locum has it now. */
  readonly stored: string;
  readonly onApplied: () => Promise<void>;
}

interface Draft {
  readonly base: string;
  readonly text: string;
}

/** The draft outlasts a visit to another page, and a sign-in that runs out. */
export function PolicyPart({ name, stored, onApplied }: Props) {
  const isAdmin = useViewer().may("admin");
  const view = useRef<EditorView>(undefined);
  const [draft, setDraft] = useState(
    () => (recall(`draft ${name}`) as Draft | undefined) ?? { base: stored, text: stored },
  );
  const { base, text } = draft;
  const isEdited = text !== base;
  if (!isEdited && base !== stored) setDraft({ base: stored, text: stored });
  useEffect(() => {
    remember(`draft ${name}`, isEdited ? draft : undefined);
  }, [name, draft, isEdited]);
  const onChange = useCallback((typed: string) => {
    setDraft((last) => ({ ...last, text: typed }));
  }, []);

  const review = useWrite(async (tried: string) => {
    if (faultsIn(tried).length > 0) return undefined;
    const document = changesBetween(...([base, tried].map((each) => valueOf(parse(each))) as [Entries, Entries]));
    return { document, trial: (await ask(TRY_POLICY, { document })).applyPolicy };
  });
  const reviewed = review.variables === text ? review.data : undefined;

  const settled = useSettled(text);
  const faults = useMemo(() => {
    const refused = reviewed?.trial.refusals ?? [];
    if (refused.length === 0) return faultsIn(settled);
    const document = parse(settled);
    return refused.map(({ path, message }) => ({ ...placeOf(document, path?.slice(1) ?? []), message }));
  }, [settled, reviewed]);

  function discard() {
    view.current?.dispatch({ changes: { from: 0, to: view.current.state.doc.length, insert: base } });
  }
  async function finish() {
    remember(`draft ${name}`, undefined);
    await onApplied();
  }

  return (
    <div className="card policy-part">
      <Editor
        key={base}
        {...{ text, onChange }}
        faults={settled === text ? faults : undefined}
        isReadOnly={!isAdmin}
        viewRef={view}
      />
      <FaultList
        text={settled}
        faults={faults}
        onGo={(anchor) => {
          view.current?.dispatch({ selection: { anchor: Math.min(anchor, text.length) }, scrollIntoView: true });
          view.current?.focus();
        }}
      />
      {isEdited && base !== stored && (
        <Notice tone="wait">
          Someone has changed this part since you began. An entry that you have edited will replace theirs.
        </Notice>
      )}
      {review.error && <Failure error={review.error} />}
      {isAdmin && (
        <div className="toolbar">
          <p className="hint">
            {isEdited
              ? "Not applied yet. Your draft is kept in this tab."
              : "Ctrl-Space suggests what can go at the cursor."}
          </p>
          <Button isDisabled={!isEdited} onPress={discard}>
            Discard
          </Button>
          <Button
            look="main"
            isDisabled={!isEdited}
            isPending={review.isPending}
            onPress={() => {
              review.mutate(text);
            }}
          >
            Review changes
          </Button>
        </div>
      )}
      {reviewed?.trial.ok && <ReviewDialog {...reviewed} onClose={review.reset} onApplied={finish} />}
    </div>
  );
}
