import type { Catalogue } from "../catalogue/catalogue.js";
import { PermissionSet } from "../catalogue/permission-set.js";
import { carriedByRole } from "../grants/carried.js";
import { flatMapped, sorted, type Work } from "../work.js";

/** What a role gives. A conditional permission is less than an outright one, and equals only one with the same text. */
interface Gift {
  readonly all: PermissionSet;
  readonly outright: PermissionSet;
  readonly conditional: ReadonlyMap<string, PermissionSet>;
  /** Outright permissions, then conditional ones. A gift that lies properly within another comes before it by these. */
  readonly size: readonly [number, number];
}

/** Roles that give the same, and the nearest such sets that give more and less. */
export interface Equals {
  /** By id. */
  readonly roles: string[];
  readonly above: Equals[];
  readonly below: Equals[];
}

interface Placed extends Equals {
  readonly gift: Gift;
  readonly above: Placed[];
  /** The last gift for which this is known to lie further up than the nearest. */
  passedFor?: Gift;
}

function giftOf(catalogue: Catalogue, role: string): Gift {
  const carried = carriedByRole(catalogue, role);
  const conditional = new Map<string, PermissionSet>();
  for (const { when, permissions } of carried.conditional) {
    conditional.set(when, permissions.plus(conditional.get(when) ?? PermissionSet.EMPTY));
  }
  const onCondition = [...conditional.values()].reduce((sum, { size }) => sum + size, 0);
  const { permissions: all, unconditional: outright } = carried;
  return { all, outright, conditional, size: [outright.size, onCondition] };
}

function liesWithin(inner: Gift, outer: Gift): boolean {
  return (
    inner.outright.within(outer.outright) &&
    [...inner.conditional].every(([when, permissions]) =>
      permissions.minus(outer.outright).within(outer.conditional.get(when) ?? PermissionSet.EMPTY),
    )
  );
}

const largestFirst = (a: Gift, b: Gift) => b.size[0] - a.size[0] || b.size[1] - a.size[1];

const COMPARED_AT_ONCE = 64;

/** The least of the candidates that hold a gift. They come smallest first, so all that is above a hit can be skipped. */
function* nearestAbove(gift: Gift, candidates: readonly Placed[]): Work<Placed[]> {
  const nearest: Placed[] = [];
  let steps = 0;
  for (const candidate of candidates) {
    if (++steps % COMPARED_AT_ONCE === 0) yield;
    if (candidate.passedFor === gift || !liesWithin(gift, candidate.gift)) continue;
    nearest.push(candidate);
    const passed = [candidate];
    for (const { above } of passed) {
      if (++steps % COMPARED_AT_ONCE === 0) yield;
      for (const further of above) {
        if (further.passedFor !== gift) passed.push(further);
        further.passedFor = gift;
      }
    }
  }
  return nearest;
}

/**
 * Orders roles by what they give, whatever edges they declare. One that gives nothing is left out: it would lie within
 * every other. The largest are placed first, and each is compared only with those that have its rarest permission.
 */
export function* orderByContainment(catalogue: Catalogue, roles: readonly string[]): Work<Map<string, Equals>> {
  const giving = yield* flatMapped(roles, (role) => {
    const gift = giftOf(catalogue, role);
    return gift.all.isEmpty ? [] : [{ role, gift }];
  });
  const places = new Map<string, Equals>();
  const having: (Placed[] | undefined)[] = [];
  for (const { role, gift } of yield* sorted(giving, (a, b) => largestFirst(a.gift, b.gift))) {
    const bits = gift.all.bits();
    const rarest = bits.map((bit) => having[bit] ?? []).reduce((a, b) => (b.length < a.length ? b : a));
    const above = yield* nearestAbove(gift, rarest.toReversed());
    let place = above.find((other) => largestFirst(gift, other.gift) === 0);
    if (!place) {
      place = { roles: [], above, below: [], gift };
      for (const other of above) other.below.push(place);
      for (const bit of bits) (having[bit] ??= []).push(place);
    }
    place.roles.push(role);
    places.set(role, place);
    yield;
  }
  return places;
}
