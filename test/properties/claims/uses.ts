import type { Outcome } from "../../../src/engine/index.js";
import type { Write } from "../histories/terms.js";
import { decider } from "../naive/decision.js";
import { isTrue } from "../naive/language.js";
import { delegations, find, person, upstreamOf, type World } from "../naive/world.js";

interface Budget {
  readonly name: string;
  uses: number;
  tenths: number;
}

/**
 * Its own account of what was allowed and what was booked, kept from the requests alone. A delegation is bound for
 * life by the allowances that were above it when it was made, whatever becomes of the links between.
 */
export class Ledger {
  private readonly own = new Map<string, Budget>();
  private readonly above = new Map<string, Budget[]>();
  private readonly booked = new Map<string, { people: string[]; permission: string }>();

  /** Takes in a write that went through, and tells what it should not have done. */
  *faultsOf({ name, input }: Write, { use }: Outcome, was: World, world: World) {
    this.noteDelegations(name, input, world);
    if (name !== "startUse" || this.booked.has(input.id)) return;

    for (const budget of this.above.get(use!.via) ?? []) {
      budget.uses -= 1;
      budget.tenths -= Math.round((input.amount ?? 0) * 10);
      if (budget.uses < 0 || budget.tenths < 0) yield `${input.id} overdraws the allowance of ${budget.name}`;
    }
    const people = [input.user, ...upstreamOf(was, find(was.grants, use!.via)!)];
    this.booked.set(input.id, { people, permission: input.permission });
    for (const constraint of was.constraints) {
      if (constraint.kind !== "SEPARATE_ON_RESOURCE" || !constraint.permissions.includes(input.permission)) continue;
      const counted = [...this.booked].filter(
        ([id]) => !constraint.concurrent || id === input.id || find(was.uses, id),
      );
      for (const one of people) {
        const used = constraint.permissions.filter((id) =>
          counted.some(([, each]) => each.permission === id && each.people.includes(one)),
        );
        if (used.length > constraint.max) yield `${one} has a hand in ${used.join(" and ")}`;
      }
    }
  }

  private noteDelegations(name: string, input, world: World) {
    const byHolder = new Map<string, Budget>();
    for (const { id, source, holder } of delegations(world)) {
      if (this.above.has(id) || !find(world.grants, source)) continue;
      const key = JSON.stringify(holder);
      if (name === "delegate" && input.allowance && !byHolder.has(key)) {
        const { uses = Infinity, amount = Infinity } = input.allowance;
        byHolder.set(key, { name: id, uses, tenths: Math.round(amount * 10) });
      }
      const own = name === "amend" ? this.own.get(input.id) : byHolder.get(key);
      if (own) this.own.set(id, own);
      this.above.set(id, [...(this.above.get(source) ?? []), ...(own ? [own] : [])]);
    }
  }
}

/** An open use has been paid for, so only an allowance that is used up may stand against it. */
export function* unsupportedUses(world: World) {
  for (const { id, user, permission, resource, attrs, context, via, startedAt, met } of world.uses) {
    const setting = { resource: { id: resource!, attrs }, context, via };
    if (!decider({ ...world, spendings: [] }, user, setting)(permission).allowed) yield `${via} does not allow ${id}`;
    for (const { during, obligations } of world.usageRules.filter((rule) => rule.permission === permission)) {
      if (!isTrue(during, { subject: person(world, user), context })) yield `${during} is false of ${id}`;
      const isLate = world.now - (met[0]?.at ?? startedAt) >= 12 * 3_600_000;
      if (isLate && obligations.some(({ every }) => every === "PT12H")) yield `${id} is behind with an obligation`;
    }
  }
}
