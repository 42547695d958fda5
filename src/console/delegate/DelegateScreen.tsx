import { Send } from "lucide-react";
import { Link } from "react-router";
import { useAnswer } from "../api/asking.js";
import { Answered } from "../parts/Answered.js";
import { Empty } from "../parts/Empty.js";
import { Notice } from "../parts/Notice.js";
import { Screen } from "../parts/Screen.js";
import { useViewer } from "../session/viewer.js";
import { NobodyPlayed } from "../shell/NobodyPlayed.js";
import { useDetails } from "../shell/places.js";
import { DelegateForm } from "./DelegateForm.js";
import { OPTIONS, TEMPLATES, type Option } from "./operations.js";
import { TemplateChoice } from "./TemplateChoice.js";
import { TemplateForm } from "./TemplateForm.js";

/** Most people come to lend a whole role of their own, so those go first. */
const rankOf = ({ topRoles, source }: Option) =>
  (topRoles.length > 0 ? 0 : 2) + (source.__typename === "Assignment" ? 0 : 1);

function Forms({ options }: { options: readonly [Option, ...Option[]] }) {
  const [{ template: id }, change] = useDetails();
  const query = useAnswer(TEMPLATES, { search: id, first: 100 }, { enabled: id !== undefined });
  const template = query.data?.templates.find((each) => each.id === id);
  return (
    <>
      <TemplateChoice
        id={id}
        chosen={template}
        onChoose={(chosen) => {
          change({ template: chosen });
        }}
      />
      {id === undefined ? (
        <DelegateForm options={options} />
      ) : (
        <Answered query={query}>
          {() =>
            template ? (
              <TemplateForm key={id} {...{ template, options }} />
            ) : (
              <Notice tone="wait">That template is gone, or is not one that you can use. Choose another start.</Notice>
            )
          }
        </Answered>
      )}
    </>
  );
}

export function DelegateScreen() {
  const { user } = useViewer();
  const query = useAnswer(OPTIONS, {}, { enabled: user !== null });
  return (
    <Screen title="Delegate" lead="Lend some of your access for a time. You can take it back whenever you like.">
      {user ? (
        <Answered query={query}>
          {({ delegationOptions }) => {
            const [first, ...others] = delegationOptions.toSorted((a, b) => rankOf(a) - rankOf(b));
            return first ? (
              <Forms options={[first, ...others]} />
            ) : (
              <div className="card">
                <Empty
                  icon={Send}
                  title="You have nothing that may be lent"
                  action={
                    <Link className="button plain" to="/">
                      See what you hold
                    </Link>
                  }
                >
                  No rule lets you pass on what you hold. If you need cover, ask an administrator.
                </Empty>
              </div>
            );
          }}
        </Answered>
      ) : (
        <NobodyPlayed />
      )}
    </Screen>
  );
}
