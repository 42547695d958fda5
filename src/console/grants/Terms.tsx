import { useState } from "react";
import type { GrantTerms, LinkAbove } from "../api/fragments.js";
import { AllCarried } from "./AllCarried.js";
import { AllowanceLeft } from "./AllowanceLeft.js";
import { RuleCondition } from "./RuleCondition.js";
import { termsOf } from "./terms-list.js";

interface Props {
  readonly grant: GrantTerms & { path?: readonly LinkAbove[] };
  /** It is only the outcome of a dry run, so nothing more can be asked about it. */
  readonly isTrial?: boolean;
}

export function Terms({ grant, isTrial = false }: Props) {
  const [isListing, setListing] = useState(false);
  return (
    <>
      <dl className="terms">
        {termsOf(grant, grant.path?.slice(0, -1) ?? []).map(({ name, values, isCode, isCut, rules }) => (
          <div key={name}>
            <dt>{name}</dt>
            {values.map((value, index) => (
              <dd key={index}>{isCode ? <code>{value}</code> : value}</dd>
            ))}
            {rules.map((rule) => (
              <dd key={rule}>
                <RuleCondition rule={rule} />
              </dd>
            ))}
            {isCut && !isTrial && (
              <dd>
                <button
                  type="button"
                  className="link"
                  onClick={() => {
                    setListing(true);
                  }}
                >
                  See all that it allows
                </button>
              </dd>
            )}
          </div>
        ))}
        <AllowanceLeft grant={grant} />
      </dl>
      {isListing && (
        <AllCarried
          grant={grant.id}
          onClose={() => {
            setListing(false);
          }}
        />
      )}
    </>
  );
}
