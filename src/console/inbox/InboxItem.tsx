import { useState } from "react";
import { useWrite } from "../api/asking.js";
import { ask } from "../api/client.js";
import { REFUSAL, type Delegation, type GrantTerms } from "../api/fragments.js";
import { graphql } from "../api/graphql.js";
import { Terms } from "../grants/Terms.js";
import { Avatar } from "../parts/Avatar.js";
import { Button } from "../parts/Button.js";
import { Failure } from "../parts/Failure.js";
import { Refusals } from "../parts/Refusals.js";
import { TextField } from "../parts/TextField.js";
import { IfApproved } from "../requests/IfApproved.js";
import { useViewer } from "../session/viewer.js";
import { announce, focusHeading } from "../shell/announcements.js";
import { heldOf, MODES } from "../words/grants.js";
import { holderName, nameOf } from "../words/names.js";
import { moment } from "../words/time.js";
import "./inbox.css";

const ANSWERS = {
  accept: {
    ...{ name: "Accept", done: "Accepted" },
    operation: graphql(
      `
        mutation Accept($input: GrantRef!) {
          outcome: accept(input: $input) {
            ok
            refusals {
              ...Refused
            }
          }
        }
      `,
      [REFUSAL],
    ),
  },
  approve: {
    ...{ name: "Approve", done: "Approved" },
    operation: graphql(
      `
        mutation Approve($input: GrantRef!) {
          outcome: approve(input: $input) {
            ok
            refusals {
              ...Refused
            }
          }
        }
      `,
      [REFUSAL],
    ),
  },
  decline: {
    ...{ name: "Decline", done: "Declined" },
    operation: graphql(
      `
        mutation Decline($input: GrantRef!) {
          outcome: decline(input: $input) {
            ok
            refusals {
              ...Refused
            }
          }
        }
      `,
      [REFUSAL],
    ),
  },
};
type Verb = keyof typeof ANSWERS;

function headingOf(grant: Delegation, to: string): string {
  if (grant.isRequest) return `${holderName(grant.holder)} asks you for ${heldOf(grant)}`;
  const lender = nameOf(grant.delegator);
  return grant.amends === null
    ? `${lender} wants to ${MODES[grant.mode].verb} ${heldOf(grant)} to ${to}`
    : `${lender} wants to add to a loan to ${to}: ${heldOf(grant)}`;
}

export function InboxItem({ grant }: { grant: Extract<GrantTerms, { __typename: "Delegation" }> }) {
  const { user } = useViewer();
  const { id, holder, delegator } = grant;
  const [note, setNote] = useState("");
  const to = holder.__typename === "User" && holder.id === user?.id ? "you" : holderName(holder);
  const answer = useWrite(async (verb: Verb) => {
    const { outcome } = await ask(ANSWERS[verb].operation, { input: { id, reason: note.trim() || undefined } });
    if (outcome.ok) {
      announce(`${ANSWERS[verb].done}: ${heldOf(grant)} for ${to}.`);
      focusHeading();
    }
    return outcome;
  });
  const verbs = (Object.keys(ANSWERS) as Verb[]).filter((verb) => grant.actions.includes(verb));
  return (
    <li className="card inbox-item">
      <div className="row">
        <Avatar of={grant.isRequest ? holder : delegator} />
        <div className="two-lines">
          <h2>{headingOf(grant, to)}</h2>
          <small>Asked on {moment(grant.createdAt)}</small>
        </div>
      </div>
      <div className="padded stack">
        <Terms grant={grant} />
        {grant.isRequest && <IfApproved id={id} />}
        <Refusals refusals={answer.data?.refusals} />
        {answer.error && <Failure error={answer.error} />}
      </div>
      <div className="toolbar">
        <TextField label="Note for the log (optional)" value={note} onChange={setNote} />
        <div className="actions">
          {verbs.map((verb) => (
            <Button
              key={verb}
              look={verb === "decline" ? "plain" : "main"}
              isPending={answer.isPending && answer.variables === verb}
              onPress={() => {
                answer.mutate(verb);
              }}
            >
              {ANSWERS[verb].name}
            </Button>
          ))}
        </div>
      </div>
    </li>
  );
}
