import { Shield, Users } from "lucide-react";
import { nameOf, type Named } from "../words/names.js";

const COLOURS = 6;

export function Avatar({ of }: { of: Named & { __typename?: string } }) {
  const words = nameOf(of).match(/\p{L}[\p{L}\p{M}]*/gu) ?? [];
  const initials = words.slice(0, 2).map((word) => Array.from(word)[0]);
  const colour = Array.from(of.id).reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 997, 0) % COLOURS;
  return (
    <span className="avatar" data-colour={colour} aria-hidden>
      {of.__typename === "Group" ? <Users /> : of.__typename === "Role" ? <Shield /> : initials.join("") || "#"}
    </span>
  );
}
