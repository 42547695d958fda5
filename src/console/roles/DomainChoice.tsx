import { useAnswer } from "../api/asking.js";
import { Select } from "../parts/Select.js";
import { useDetails } from "../shell/places.js";
import { nameOf, names } from "../words/names.js";
import { ADMIN_RULES, DOMAIN } from "./operations.js";

/** Marks the roles that one admin rule is over. */
export function DomainChoice() {
  const [{ domain = "" }, change] = useDetails();
  const rules = useAnswer(ADMIN_RULES, {}).data?.adminRules.nodes ?? [];
  const over = useAnswer(DOMAIN, { id: domain }, { enabled: domain !== "" }).data?.roleGraph;
  if (rules.length === 0) return null;
  return (
    <div className="card-head">
      <Select
        label="Mark an administrative domain"
        hint={
          over &&
          `It is over ${
            names(
              over.nodes.map(({ role }) => role),
              { most: 9, total: over.totalCount },
            ) || "no role"
          }.`
        }
        value={domain}
        options={[["", "None"], ...rules.map(({ id, by }) => [id, `${id}, run by ${nameOf(by)}`] as const)]}
        onChange={(id) => {
          change({ domain: id });
        }}
      />
    </div>
  );
}
