export const BAD_SEGMENT = /(^|\/)\.{0,2}(\/|$)/;

/** Why a path cannot be a scope or a resource's id. Nothing is tidied, so that no two readers can disagree. */
export function pathFault(path: string): string | undefined {
  if (!path.isWellFormed()) return "is not well-formed Unicode";
  if (/\p{Cc}/u.test(path)) return "holds a control character";
  if (BAD_SEGMENT.test(path)) return 'has a segment that is empty, "." or ".."; write it like eu/berlin';
  return undefined;
}

/** Null as `outer` is everywhere. Null as `inner` is everywhere too, or no resource, and only null covers it. */
export function covers(outer: string | null, inner: string | null): boolean {
  if (outer === null) return true;
  return inner !== null && inner.startsWith(outer) && (inner.length === outer.length || inner[outer.length] === "/");
}

export function scopesOverlap(a: string | null, b: string | null): boolean {
  return covers(a, b) || covers(b, a);
}

/** Of two scopes that overlap, the part that they share. */
export function narrower(a: string | null, b: string | null): string | null {
  return covers(a, b) ? b : a;
}

/** For blocks and transfers, which leaving the resource out must not escape. */
export function restricts(scope: string | null, resource: string | null): boolean {
  return resource === null || covers(scope, resource);
}
