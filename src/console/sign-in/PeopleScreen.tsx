import { SearchX } from "lucide-react";
import { useState } from "react";
import { usePages } from "../api/asking.js";
import { graphql, type ResultOf } from "../api/graphql.js";
import { Avatar } from "../parts/Avatar.js";
import { Button } from "../parts/Button.js";
import { Empty } from "../parts/Empty.js";
import { PagedList } from "../parts/PagedList.js";
import { SearchField } from "../parts/SearchField.js";
import { signIn, type Credentials } from "../session/session.js";
import { nameOf, names } from "../words/names.js";
import { Doorway } from "./Doorway.js";

const PEOPLE = graphql(`
  query People($search: String, $after: String) {
    users(search: $search, first: 30, after: $after) {
      nodes {
        id
        name
        disabled
        grants(where: { kind: ASSIGNMENT }, first: 5) {
          nodes {
            __typename
            ... on Assignment {
              role {
                id
                name
              }
              holder {
                __typename
              }
            }
          }
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

/** A role of their own says more of a person than one that their whole group has. */
function standingOf({ disabled, grants }: ResultOf<typeof PEOPLE>["users"]["nodes"][number]): string {
  if (disabled) return "Disabled";
  const assigned = grants.nodes.filter((grant) => grant.__typename === "Assignment");
  const own = assigned.filter(({ holder }) => holder.__typename === "User");
  return (
    names(
      (own.length > 0 ? own : assigned).map(({ role }) => role),
      { most: 2 },
    ) || "No role"
  );
}

/** Lets the operator play any part. */
export function PeopleScreen({ credentials }: { credentials: Credentials }) {
  const [search, setSearch] = useState("");
  const people = usePages(PEOPLE, { search }, ({ users }) => users, { keepsLast: true });
  const play = (actAs?: string) => {
    signIn({ ...credentials, actAs, isChoosing: false });
  };
  const nobody = (
    <Empty icon={SearchX} title="Nobody found">
      Try another name, or go on as the operator and add people to the policy.
    </Empty>
  );
  return (
    <Doorway
      isWide
      title="Who would you like to be?"
      lead="You will see and do just what they can. You can switch at any time."
    >
      <div className="toolbar">
        <SearchField label="Search people" value={search} onChange={setSearch} />
        <Button
          onPress={() => {
            play();
          }}
        >
          Go on as the operator
        </Button>
      </div>
      <PagedList pages={people} className="people" empty={nobody}>
        {(person) => (
          <li key={person.id}>
            <button
              type="button"
              onClick={() => {
                play(person.id);
              }}
            >
              <Avatar of={person} />
              <span className="two-lines">
                <strong>{nameOf(person)}</strong>
                <small>{standingOf(person)}</small>
              </span>
            </button>
          </li>
        )}
      </PagedList>
    </Doorway>
  );
}
