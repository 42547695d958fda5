import { useEffect, type ReactNode } from "react";
import { focusHeading } from "../shell/announcements.js";
import { Brand } from "../shell/Brand.js";
import "./sign-in.css";

interface Props {
  readonly title: string;
  readonly lead?: string;
  readonly isWide?: boolean;
  readonly children: ReactNode;
}

/** The frame of what comes before the console itself. */
export function Doorway({ title, lead, isWide, children }: Props) {
  useEffect(() => {
    document.title = `${title} · Locum`;
    focusHeading();
  }, [title]);
  return (
    <main className={isWide ? "doorway wide" : "doorway"}>
      <Brand />
      <div className="card padded stack">
        <div>
          <h1 tabIndex={-1}>{title}</h1>
          {lead && <p className="muted">{lead}</p>}
        </div>
        {children}
      </div>
    </main>
  );
}
