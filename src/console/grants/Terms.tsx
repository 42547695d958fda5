import { useState } from "react";
import type { GrantTerms, LinkAbove } from "../api/fragments.js";
import { AllCarried } from "./AllCarried.js";
import { termsOf } from "./terms-list.js";

export function Terms({ grant }: { grant: GrantTerms & { path?: readonly LinkAbove[] } }) {
  const [isListing, setListing] = useState(false);
  return (
    <>
      <dl className="terms">
        {termsOf(grant, grant.path?.slice(0, -1) ?? []).map(({ name, values, isCode, isCut }) => (
          <div key={name}>
            <dt>{name}</dt>
            {values.map((value, index) => (
              <dd key={index}>{isCode ? <code>{value}</code> : value}</dd>
            ))}
            {isCut && (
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
