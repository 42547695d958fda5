import { useEffect, type ReactNode } from "react";
import { focusHeading } from "../shell/announcements.js";

interface Props {
  readonly title: string;
  readonly lead?: ReactNode;
  readonly actions?: ReactNode;
  readonly isWide?: boolean;
  readonly children: ReactNode;
}

export function Screen({ title, lead, actions, isWide, children }: Props) {
  // No page is loaded, so nothing else would tell a screen reader that the screen has changed.
  useEffect(() => {
    document.title = `${title} · Locum`;
    scrollTo(0, 0);
    focusHeading();
  }, [title]);
  return (
    <div className={isWide ? "screen wide" : "screen"}>
      <div className="screen-head">
        <div>
          <h1 tabIndex={-1}>{title}</h1>
          {lead && <p className="muted">{lead}</p>}
        </div>
        {actions && <div className="actions">{actions}</div>}
      </div>
      {children}
    </div>
  );
}
