import { CircleHelp } from "lucide-react";
import { Empty } from "../parts/Empty.js";
import { Screen } from "../parts/Screen.js";
import { Tabs } from "../parts/Tabs.js";
import { useViewer } from "../session/viewer.js";
import { place, useDetails } from "../shell/places.js";
import { useQuestion } from "./question.js";
import { QuestionForm } from "./QuestionForm.js";
import { Verdict } from "./Verdict.js";
import { WhatCan } from "./WhatCan.js";
import { WhoCan } from "./WhoCan.js";
import "./why.css";

export function WhyScreen() {
  const asksOfOthers = useViewer().may("check");
  const [details] = useDetails();
  const question = useQuestion();
  const { user, permission, isSound } = question;
  const views = [
    {
      ask: undefined,
      name: asksOfOthers ? "Can they?" : "Can I?",
      needs: asksOfOthers ? "a person and a permission" : "a permission",
    },
    ...(asksOfOthers ? [{ ask: "who", name: "Who can?", needs: "a permission" }] : []),
    { ask: "what", name: asksOfOthers ? "What can they do?" : "What can I do?", needs: "a person" },
  ];
  const view = views.find((each) => each.ask === details.ask) ?? views[0];
  const ask = view?.ask;

  function answer() {
    if (!isSound) return undefined;
    if (ask === "who") return permission && <WhoCan {...question} permission={permission} />;
    if (ask === "what") return user && <WhatCan {...question} user={user} />;
    return user && permission ? <Verdict {...question} {...{ user, permission }} /> : undefined;
  }

  return (
    <Screen title="Why?" lead="Find out whether something is allowed, and on what grounds.">
      <Tabs
        label="Kinds of question"
        tabs={views.map((each) => ({
          name: each.name,
          isCurrent: each === view,
          to: place("/why", { ...details, ask: each.ask, search: undefined }),
        }))}
      />
      <QuestionForm asksWho={ask !== "who" && asksOfOthers} asksWhat={ask !== "what"} />
      <div aria-live="polite">
        {answer() ?? (
          <Empty icon={CircleHelp} title="Ask a question">
            {isSound
              ? `Choose ${view?.needs ?? ""}, and the answer appears here.`
              : "Mend the facts above, and the answer appears here."}
          </Empty>
        )}
      </div>
    </Screen>
  );
}
