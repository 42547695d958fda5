import type { Delegation } from "../api/fragments.js";
import { listed } from "./names.js";

export const LEVELS: Record<NonNullable<Delegation["level"]>, string> = {
  LOW: "Exact values",
  MEDIUM: "Only rough values, such as a city for an address",
  HIGH: "Only very rough values, such as a country for an address",
  MAX: "No values: they are withheld",
};

export const purposesOf = (purposes: readonly string[]) =>
  listed(purposes, { most: Infinity, last: "or" }) || "no purpose";
