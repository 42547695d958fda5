import { SearchX } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { BrowserLink } from "../drawing/BrowserLink.js";
import { Suspensions } from "../grants/Suspensions.js";
import { Answered } from "../parts/Answered.js";
import { Empty } from "../parts/Empty.js";
import { Screen } from "../parts/Screen.js";
import { useDetails } from "../shell/places.js";
import { whatOf } from "../words/grants.js";
import { holderName } from "../words/names.js";
import { GrantPanel } from "./GrantPanel.js";
import { PreviewPanel } from "./PreviewPanel.js";
import { Timeline } from "./Timeline.js";
import { TreeDrawing } from "./TreeDrawing.js";
import { flattened, useChosen, useTree, type Folds } from "./unfolding.js";
import { asVerb, usePreview, USUAL } from "./verbs.js";

const STEPS_AT_A_TIME = 5;

export function OneTree({ id }: { id: string }) {
  const [details, change] = useDetails();
  const [at, verb] = [details.at ?? id, asVerb(details.try)];
  const [folds, setFolds] = useState<Folds>({});
  const [scheme, setScheme] = useState(USUAL);
  const [above, setAbove] = useState(STEPS_AT_A_TIME);
  const tree = useTree(id, folds, above);
  const selected = useChosen(id, at);
  const top = tree.data?.top;
  const drawn = top ? flattened(top).map(({ grant }) => grant) : [];
  const preview = usePreview(
    verb,
    selected.data?.grant ?? undefined,
    scheme,
    drawn.map((grant) => grant.id),
  );

  function show(grant: string, tried?: string) {
    setScheme(USUAL);
    change({ at: grant === id ? undefined : grant, try: tried });
  }
  const missing = (
    <Empty
      icon={SearchX}
      title="There is no such grant"
      action={
        <Link className="button plain" to="/tree">
          See the trees
        </Link>
      }
    >
      Check the link that you followed.
    </Empty>
  );

  return (
    <Screen
      isWide
      title="Delegation tree"
      lead={
        top
          ? `${whatOf(top.grant)}, from ${holderName(top.grant.holder)} down. Choose anyone to see their terms.`
          : "\u00a0"
      }
      actions={<BrowserLink to="tree" id={id} />}
    >
      <Suspensions />
      <Answered query={tree}>
        {(found) =>
          found ? (
            <div className="tree">
              <TreeDrawing
                {...found}
                selected={at}
                preview={verb && preview.data?.ok ? preview.data : undefined}
                onSelect={show}
                onClimb={() => {
                  setAbove(above + STEPS_AT_A_TIME);
                }}
                onFold={(grant, isOpen) => {
                  setFolds({ ...folds, [grant]: isOpen });
                }}
              />
              <div className="card tree-panel">
                <Answered query={selected}>
                  {({ grant }) =>
                    !grant ? (
                      missing
                    ) : verb ? (
                      <PreviewPanel
                        {...{ grant, verb, preview, scheme }}
                        onScheme={setScheme}
                        onClose={() => {
                          show(at);
                        }}
                      />
                    ) : (
                      <GrantPanel
                        grant={grant}
                        onTry={(tried) => {
                          show(at, tried);
                        }}
                      />
                    )
                  }
                </Answered>
              </div>
              <Timeline grants={drawn} selected={at} />
            </div>
          ) : (
            missing
          )
        }
      </Answered>
    </Screen>
  );
}
