import { useAnswer } from "../api/asking.js";
import { graphql } from "../api/graphql.js";
import { useViewer } from "../session/viewer.js";

const RULE_CONDITION = graphql(`
  query RuleCondition($rule: ID!) {
    delegationRule(id: $rule) {
      when
    }
  }
`);

/** Whoever may not read a rule is still told that it has a condition, so that nobody consents unawares. */
export function RuleCondition({ rule }: { rule: string }) {
  const mayRead = useViewer().may("read");
  const when = useAnswer(RULE_CONDITION, { rule }, { enabled: mayRead }).data?.delegationRule?.when;
  if (!when) return `A condition of the rule “${rule}” is met. An administrator can tell you what it is.`;
  return (
    <>
      <code>{when}</code> <span className="muted">{`(from the rule “${rule}”)`}</span>
    </>
  );
}
