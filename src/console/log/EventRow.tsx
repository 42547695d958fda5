import { useState } from "react";
import { Link } from "react-router";
import { Badge } from "../parts/Badge.js";
import { useViewer } from "../session/viewer.js";
import { treeOf } from "../shell/places.js";
import { clock, dayInFull, localised } from "../words/time.js";
import { EventInput } from "./EventInput.js";
import type { Event } from "./operations.js";
import { sentenceOf } from "./sentences.js";

export function EventRow({ event, newer }: { event: Event; newer: Event | undefined }) {
  const { at, refusals, created, changed, ended } = event;
  const [grant] = [...created, ...changed, ...ended];
  const [isOpen, setOpen] = useState(false);
  // A policy can be as large as the tenant, and time sends nothing.
  const hasDetails =
    useViewer().may("audit") && event.revision !== null && !["applyPolicy", "time"].includes(event.command);
  const sentence = sentenceOf(event);
  const notes = refusals.map(({ message }) => localised(message)).filter((message) => !sentence.includes(message));
  return (
    <li>
      {(!newer || dayInFull(newer.at) !== dayInFull(at)) && <h2>{dayInFull(at)}</h2>}
      <div className="row">
        <time dateTime={at}>{clock(at)}</time>
        <div className="two-lines">
          <span>{sentence}</span>
          {notes.slice(0, 3).map((note, index) => (
            <small key={index}>{note}</small>
          ))}
          {["delegate", "request"].includes(event.command) && created[0]?.reason && <small>{created[0].reason}</small>}
        </div>
        {refusals.length > 0 && <Badge text="Refused" tone="bad" />}
        {grant && <Link to={treeOf(grant.id)}>Tree</Link>}
        {hasDetails && (
          <button
            type="button"
            className="link"
            aria-expanded={isOpen}
            onClick={() => {
              setOpen(!isOpen);
            }}
          >
            Details
          </button>
        )}
      </div>
      {isOpen && <EventInput event={event} />}
    </li>
  );
}
