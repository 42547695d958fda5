import type { Holder } from "../api/fragments.js";

export interface Named {
  readonly id: string;
  readonly name: string | null;
}

export const nameOf = ({ id, name }: Named) => (name?.trim() ? name : id);

/** The server's lists go by id, which looks like no order at all where only names are shown. */
export const byName = (a: Named, b: Named) => nameOf(a).localeCompare(nameOf(b));

export function holderName(holder: Holder): string {
  return holder.__typename === "Role" ? `Everyone who is ${nameOf(holder)}` : nameOf(holder);
}

export const number = (count: number) => count.toLocaleString("en");

export const counted = (count: number, one: string, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

/** "a, b and c". Past `most` it is "a, b and 5 more", or "a, b and more" if `total` is Infinity. */
export function listed(phrases: readonly string[], { most = 3, total = phrases.length, last = "and" } = {}): string {
  const shown = phrases.slice(0, most);
  const rest = total - shown.length;
  const all = rest > 0 ? [...shown, rest === Infinity ? "more" : `${number(rest)} more`] : shown;
  return all.length < 2 ? all.join("") : `${all.slice(0, -1).join(", ")} ${last} ${all.at(-1) ?? ""}`;
}

export const names = (things: readonly Named[], options?: Parameters<typeof listed>[1]) =>
  listed(things.map(nameOf), options);

/** For a list that was fetched with one entry more than is shown, to tell whether it goes on. */
export const someNames = (things: readonly Named[], most: number) =>
  names(things, { most, total: things.length > most ? Infinity : things.length });

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
