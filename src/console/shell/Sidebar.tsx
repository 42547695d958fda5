import {
  CircleHelp,
  FileCode,
  GitFork,
  Hand,
  Inbox,
  KeyRound,
  Menu,
  ScrollText,
  Send,
  UserMinus,
  Users,
  X,
} from "lucide-react";
import { useState } from "react";
import { NavLink } from "react-router";
import { useAnswer } from "../api/asking.js";
import { graphql } from "../api/graphql.js";
import { Button } from "../parts/Button.js";
import { useViewer } from "../session/viewer.js";
import { number } from "../words/names.js";
import { ZONE_NAME } from "../words/time.js";
import { Account } from "./Account.js";
import { Brand } from "./Brand.js";

const WAITING = graphql(`
  query Waiting {
    inbox(first: 1) {
      totalCount
    }
  }
`);

const PLACES = [
  { to: "/", name: "My access", Icon: KeyRound },
  { to: "/delegate", name: "Delegate", Icon: Send },
  { to: "/ask", name: "Ask for access", Icon: Hand },
  { to: "/inbox", name: "Inbox", Icon: Inbox },
  { to: "/tree", name: "Delegation trees", Icon: GitFork },
  { to: "/why", name: "Why?", Icon: CircleHelp },
  { to: "/roles", name: "Roles and groups", Icon: Users },
  { to: "/policy", name: "Policy", Icon: FileCode, needs: "read" as const },
  { to: "/offboard", name: "Offboard", Icon: UserMinus, needs: "admin" as const },
  { to: "/log", name: "Log", Icon: ScrollText },
];

export function Sidebar() {
  const { may } = useViewer();
  const [isOpen, setOpen] = useState(false);
  const waiting = useAnswer(WAITING, {}, { every: 30_000 }).data?.inbox.totalCount ?? 0;
  return (
    <header className="sidebar" data-open={isOpen}>
      <div className="sidebar-top">
        <Brand />
        <Button
          look="quiet"
          aria-expanded={isOpen}
          onPress={() => {
            setOpen(!isOpen);
          }}
        >
          {isOpen ? <X /> : <Menu />} Menu
          {waiting > 0 && !isOpen && <span className="count">{number(waiting)}</span>}
        </Button>
      </div>
      <nav aria-label="Main">
        {PLACES.filter(({ needs }) => !needs || may(needs)).map(({ to, name, Icon }) => (
          <NavLink
            key={to}
            to={to}
            end
            onClick={() => {
              setOpen(false);
            }}
          >
            <Icon /> {name}
            {to === "/inbox" && waiting > 0 && <span className="count">{number(waiting)}</span>}
          </NavLink>
        ))}
      </nav>
      <div className="sidebar-foot">
        <p>Times are in {ZONE_NAME}</p>
        <Account />
      </div>
    </header>
  );
}
