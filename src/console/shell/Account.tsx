import { ChevronsUpDown, LogOut, UsersRound } from "lucide-react";
import { Button, Menu, MenuItem, MenuTrigger, Popover } from "react-aria-components";
import { Avatar } from "../parts/Avatar.js";
import { signOut, switchPerson } from "../session/session.js";
import { forgetAll } from "../session/tab-storage.js";
import { useViewer } from "../session/viewer.js";
import { nameOf } from "../words/names.js";
import { announce } from "./announcements.js";

function leave() {
  announce("");
  forgetAll();
  signOut();
}

export function Account() {
  const { user, tenant, isOperator } = useViewer();
  const person = user ?? { id: "", name: isOperator ? "Operator" : "Unknown user" };
  const notes = [isOperator && user && "Via the operator", tenant !== "default" && tenant].filter(Boolean);
  return (
    <MenuTrigger>
      <Button className="account">
        <Avatar of={person} />
        <span className="two-lines">
          <strong>{nameOf(person)}</strong>
          <small>{notes.join(" · ") || "Signed in"}</small>
        </span>
        <ChevronsUpDown />
      </Button>
      <Popover className="popover" placement="top start">
        <Menu className="options">
          {isOperator && (
            <MenuItem className="option" onAction={switchPerson}>
              <UsersRound /> Switch person
            </MenuItem>
          )}
          <MenuItem className="option" onAction={leave}>
            <LogOut /> Sign out
          </MenuItem>
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}
