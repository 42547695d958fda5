import type { Grant } from "../model/index.js";

/** Root first. It stops short of an assignment if a source cannot be found. */
export function pathTo(id: string, find: (id: string) => Grant | undefined): Grant[] {
  const path: Grant[] = [];
  for (let grant = find(id); grant; grant = grant.kind === "delegation" ? find(grant.source) : undefined) {
    path.push(grant);
  }
  return path.reverse();
}
