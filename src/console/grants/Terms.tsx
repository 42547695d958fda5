import type { GrantTerms } from "../api/fragments.js";
import { termsOf } from "./terms-list.js";

export function Terms({ grant }: { grant: GrantTerms }) {
  return (
    <dl className="terms">
      {termsOf(grant).map(({ name, values, isCode }) => (
        <div key={name}>
          <dt>{name}</dt>
          {values.map((value, index) => (
            <dd key={index}>{isCode ? <code>{value}</code> : value}</dd>
          ))}
        </div>
      ))}
    </dl>
  );
}
