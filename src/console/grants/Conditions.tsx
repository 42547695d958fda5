import type { LinkAbove } from "../api/fragments.js";
import { RuleCondition } from "./RuleCondition.js";
import { conditionalRulesOn, conditionsOn } from "./terms-list.js";

/** For a dry run that is told in a sentence, where no list of terms would show what comes down from above. */
export function Conditions({ grants }: { grants: readonly { path: readonly LinkAbove[] }[] }) {
  const links = grants.flatMap(({ path }) => path);
  const [conditions, rules] = [conditionsOn(links), conditionalRulesOn(links)];
  if (conditions.length + rules.length === 0) return null;
  return (
    <div className="conditions">
      <p>
        {grants.length === 1
          ? "It works only if:"
          : "Each works only under those of these conditions that come with it:"}
      </p>
      <ul>
        {conditions.map((when) => (
          <li key={when}>
            <code>{when}</code>
          </li>
        ))}
        {rules.map((rule) => (
          <li key={rule}>
            <RuleCondition rule={rule} />
          </li>
        ))}
      </ul>
    </div>
  );
}
