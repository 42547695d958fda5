import { imagined } from "../asking/imagined.js";
import { isRequest } from "../asking/records.js";
import type { Catalogue } from "../catalogue/catalogue.js";
import { closure } from "../catalogue/graphs.js";
import { certain } from "../errors.js";
import { notes } from "../notes.js";
import { coarseness, levelOfGrant } from "../purposes/levels.js";
import type { State } from "../state/state.js";
import type { Instant } from "../time/instant.js";
import type { Recurrence } from "../time/recurrence.js";
import { isWithin } from "../time/validity.js";
import { carriedByRole, carry, type Carried } from "./carried.js";
import type { Assignment, Delegation, Grant, Link } from "./records.js";

/** A grant together with all that is above it. */
export interface Path<G extends Grant = Grant> {
  readonly grant: G;
  readonly source: G extends Delegation ? Path : null;
  readonly root: Assignment;
  /** On whose behalf the holder acts. Null for an assignment, whose holder is their own principal. */
  readonly principal: string | null;
  readonly carried: Carried;
}

export function isDelegated(path: Path): path is Path<Delegation> {
  return path.source !== null;
}

/** Its holder may pass it on, and may not use it. */
export function isRelay({ grant }: Path): boolean {
  return grant.kind === "delegation" && grant.mode === "RELAY";
}

export function depthOf(grant: Grant): number {
  return grant.kind === "delegation" ? grant.depth : 0;
}

/** Those that blur a value least; of them assignments first, then the shallowest, then the oldest. */
export function bestFirst(a: Path, b: Path): number {
  const byLevel = coarseness(levelOfGrant(a.grant)) - coarseness(levelOfGrant(b.grant));
  return byLevel || depthOf(a.grant) - depthOf(b.grant) || a.grant.key - b.grant.key;
}

/** The path that a delegation has, or would have, under a source. */
export function extend(catalogue: Catalogue, source: Path, grant: Delegation): Path<Delegation> {
  const carried = [...grant.kept, grant].reduce((above, link) => carry(catalogue, above, link), source.carried);
  return { grant, source, root: source.root, principal: source.principal ?? grant.delegator, carried };
}

/** A path is good for as long as its record, its source's path and the catalogue are the same objects. */
const known = notes<Grant, { path: Path; catalogue: Catalogue; goodIn: object }>();

/** The path of a live grant. That of a request carries nothing, from a source that is not there. */
export function pathOf<G extends Grant>(state: State, grant: G): Path<G> {
  const { catalogue, grants } = state;
  if (isRequest(grant))
    return extend(catalogue, imagined(catalogue, grant.delegator, null, grant.createdAt), grant) as Path<G>;
  const unverified: Grant[] = [];
  let path: Path | null = null;
  for (let next: Grant | undefined = grant; next && !path;) {
    const entry = known.get(next);
    if (entry?.goodIn === grants.version && entry.catalogue === catalogue) path = entry.path;
    else {
      unverified.push(next);
      next = next.kind === "delegation" ? certain(grants.get(next.source), "a live delegation's source") : undefined;
    }
  }
  for (const each of unverified.reverse()) {
    const entry = known.get(each);
    if (entry?.catalogue === catalogue && entry.path.source === path) {
      entry.goodIn = grants.version;
      path = entry.path;
      continue;
    }
    path =
      each.kind === "assignment"
        ? { grant: each, source: null, root: each, principal: null, carried: carriedByRole(catalogue, each.role) }
        : extend(catalogue, certain(path, "a source's path"), each);
    known.set(each, { path, catalogue, goodIn: grants.version });
  }
  return path as Path<G>;
}

/** The delegations on a path, from its end upwards. */
export function delegationsOn(path: Path): Path<Delegation>[] {
  const found: Path<Delegation>[] = [];
  for (let step = path; isDelegated(step); step = step.source) found.push(step);
  return found;
}

/** The links of a path from its end upwards, those that were spliced out included. */
export function linksOn(path: Path): Link[] {
  const links: Link[] = [];
  for (const { grant } of delegationsOn(path)) links.push(grant, ...grant.kept.toReversed());
  return links;
}

export function recurrencesOn(path: Path): Recurrence[] {
  return [...linksOn(path), path.root].map(({ recurrence }) => recurrence).filter((each) => each !== null);
}

export function isInForce(path: Path, now: Instant): boolean {
  return path.grant.state === "ACTIVE" && isWithin(path.grant.periods, recurrencesOn(path), now);
}

function isUpstream(path: Path, user: string | null): boolean {
  for (let step = path; isDelegated(step); step = step.source) if (step.grant.delegator === user) return true;
  return false;
}

/** Whether a user has a grant from a person: they are upstream or, for an assignment, are that user. */
export function comesFrom(path: Path, user: string | null, person: string): boolean {
  return path.source === null ? person === user : isUpstream(path, person);
}

/** Whether someone is the delegator of a delegation, or made it or a link that it keeps on a delegator's behalf. */
export function madeOrProxied({ delegator, proxy, kept }: Delegation, user: string): boolean {
  return delegator === user || proxy === user || kept.some((link) => link.proxy === user);
}

/** Upstream as reach and cycles count it: proxies too. */
export function hasHandIn(path: Path, user: string): boolean {
  for (let step = path; isDelegated(step); step = step.source) if (madeOrProxied(step.grant, user)) return true;
  return false;
}

/** Everyone who is or was upstream, from the top down. */
export function everUpstream(path: Path): string[] {
  const people = delegationsOn(path)
    .reverse()
    .flatMap(({ grant }) => [
      grant.delegator,
      ...grant.formerUpstream,
      ...grant.kept.map(({ proxy }) => proxy),
      grant.proxy,
    ]);
  return [...new Set(people.filter((person) => person !== null))];
}

export function childrenOf(state: State, id: string): Delegation[] {
  return state.grants.where("source", id) as Delegation[];
}

/** These delegations and every live one below them, nearest first. */
export function withDescendants(state: State, tops: Iterable<Delegation>): Set<Delegation> {
  return closure(tops, ({ id }) => childrenOf(state, id));
}
