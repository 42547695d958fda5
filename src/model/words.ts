import { closest, distance } from "fastest-levenshtein";
import type { Block } from "./blocks/records.js";
import type { Items } from "./catalogue/records.js";
import type { Delegation, Grant, Holder } from "./grants/records.js";
import { formatInstant } from "./time/instant.js";
import type { Periods } from "./time/periods.js";

const MOST_QUOTED = 600;

/** Quoted and escaped, so that an id cannot pass for a part of the sentence. */
export function quote(id: string): string {
  return JSON.stringify(id.length > MOST_QUOTED ? `${id.slice(0, MOST_QUOTED)}…` : id);
}

const MOST_NAMED = 5;

export function listPhrases(phrases: readonly string[], last = "and"): string {
  if (phrases.length > MOST_NAMED + 1) {
    return `${phrases.slice(0, MOST_NAMED).join(", ")} ${last} ${phrases.length - MOST_NAMED} more`;
  }
  return phrases.length < 2 ? phrases.join("") : `${phrases.slice(0, -1).join(", ")} ${last} ${phrases.at(-1) ?? ""}`;
}

/** Those of some ids that `listIds` names. */
export function namedAmong(ids: readonly string[]): readonly string[] {
  return ids.length > MOST_NAMED + 1 ? ids.slice(0, MOST_NAMED) : ids;
}

export function listIds(ids: Iterable<string>, last = "and"): string {
  return listPhrases(Array.from(ids, quote), last);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function describeHolder({ kind, id }: Holder): string {
  return kind === "USER" ? quote(id) : `${kind.toLowerCase()} ${quote(id)}`;
}

export function describeGrant({ kind, id }: Grant): string {
  return `${kind} ${quote(id)}`;
}

export function describeItems({ roles = [], abilities = [], permissions = [] }: Partial<Items>): string {
  const kinds = [
    [roles, "role", "roles"],
    [abilities, "ability", "abilities"],
    [permissions, "permission", "permissions"],
  ] as const;
  return listPhrases(
    kinds.flatMap(([ids, one, many]) => (ids.length > 0 ? `${ids.length > 1 ? many : one} ${listIds(ids)}` : [])),
  );
}

export function describeBlocks(blocks: readonly Block[]): string {
  return listPhrases(blocks.map(({ id, holder }) => `block ${quote(id)} on ${describeHolder(holder)}`));
}

/** What a PENDING delegation is waiting for. */
export function describeWait({ holder, acceptance, approval, approver, quorum }: Delegation): string {
  const left = quorum ? quorum.count - quorum.given.length : 1;
  const more = quorum?.given.length ? "more " : "";
  const holders = left === 1 && !more ? "a holder" : counted(left, `${more}holder`);
  const awaited = [
    ...(acceptance === "AWAITED" ? [`${describeHolder(holder)} to accept`] : []),
    ...(approval === "AWAITED" ? [`${holders} of role ${quote(approver ?? "")} to approve`] : []),
  ];
  return `waiting for ${awaited.join(" and for ")}`;
}

/** Whether a reason says nothing. */
export function isBlank(text: string | null): boolean {
  return text === null || text.trim() === "";
}

/** The remedy for a request that may have only so many further steps. */
export function describeSteps(most: number): string {
  return most === 0 ? "leave out `furtherSteps`" : `ask for at most ${counted(most, "further step")}`;
}

export function describeScope(scope: string | null): string {
  return scope === null ? "everywhere" : `in ${quote(scope)}`;
}

export function describePeriods(periods: Periods): string {
  return listPhrases(
    periods.map(
      ({ from, until }) => `from ${formatInstant(from)} ${until === null ? "on" : `until ${formatInstant(until)}`}`,
    ),
  );
}

export function capitalize(sentence: string): string {
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

/** The word that was probably meant, if one is near enough. */
export function nearest(word: string, words: readonly string[]): string | undefined {
  if (words.length === 0 || word.length > 256) return undefined;
  const lower = word.toLowerCase();
  const found = words.find((each) => each.toLowerCase() === lower) ?? closest(word, words);
  return distance(lower, found.toLowerCase()) <= (word.length <= 3 ? 1 : word.length / 2) ? found : undefined;
}

/** A sentence to append, or nothing. */
export function didYouMean(word: string, words: readonly string[]): string {
  const found = nearest(word, words);
  return found === undefined ? "" : ` Did you mean ${quote(found)}?`;
}
