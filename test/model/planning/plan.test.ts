import { expect, test } from "vitest";
import { Draft, emptyState, finish, planPurpose } from "../../../src/model/index.js";
import { Dice } from "../../properties/histories/dice.js";

const BARE = { name: null, description: null, includes: [], allOf: [], oneOf: [], by: null, needs: [] };

function stateOf(purposes) {
  const draft = new Draft(emptyState());
  for (const purpose of purposes) draft.put("purposes", { ...BARE, ...purpose });
  return draft.finish();
}

/** Every plan, as its cost, trust and leaves. A shared part may be done in another way each time that it is reached. */
function everyPlan(state, id) {
  const { allOf, oneOf } = state.purposes.get(id);
  const along = (arc) =>
    everyPlan(state, arc.purpose).map(({ cost, trust, leaves }) => ({
      cost: cost + arc.cost,
      trust: Math.min(trust, arc.trust),
      leaves,
    }));
  if (oneOf.length > 0) return oneOf.flatMap(along);
  const both = (a, b) => ({
    cost: a.cost + b.cost,
    trust: Math.min(a.trust, b.trust),
    leaves: [...a.leaves, ...b.leaves],
  });
  return allOf
    .map(along)
    .reduce(
      (plans, parts) => plans.flatMap((plan) => parts.map((part) => both(plan, part))),
      [{ cost: 0, trust: 1, leaves: allOf.length > 0 ? [] : [id] }],
    );
}

test("the plan is the best of all plans, on 400 random graphs with shared parts", () => {
  const tenths = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((n) => n / 10);
  let shared = 0;
  for (let seed = 1; seed <= 400; seed++) {
    const dice = new Dice(seed);
    const ids = ["a", "b", "c", "d", "e", "f", "g", "h"];
    const state = stateOf(
      ids.map((id, i) => {
        const parts = i < 5 ? dice.several(ids.slice(i + 1), dice.one([2, 2, 3])) : [];
        const arcs = parts.map((purpose) => ({ purpose, cost: dice.one(tenths), trust: dice.one(tenths) }));
        return { id, [dice.one(["allOf", "oneOf"])]: arcs };
      }),
    );
    const plans = everyPlan(state, "a");
    if (plans.some(({ leaves }) => new Set(leaves).size < leaves.length)) shared++;
    for (const gamma of [0, 1, dice.one(tenths), dice.one(tenths)]) {
      const scoreOf = ({ cost, trust }) => gamma * cost + (1 - gamma) * (1 - trust);
      const least = plans.reduce((most, each) => Math.min(most, scoreOf(each)), Infinity);
      const plan = finish(planPurpose(state, "a", gamma));
      expect(plan.score, `seed ${seed}`).toBeCloseTo(least, 9);
      const steps = plan.steps.map(({ purpose }) => purpose).join();
      const isIt = ({ cost, trust, leaves }) =>
        Math.abs(cost - plan.cost) < 1e-9 && trust === plan.trust && [...new Set(leaves)].sort().join() === steps;
      expect(plans.some(isIt), `seed ${seed}`).toBe(true);
    }
  }
  expect(shared).toBeGreaterThan(100);
});

test("1,000 purposes, with 2^333 plans", () => {
  const links = Array.from({ length: 333 }, (_, i) => [
    {
      id: `p${i}`,
      oneOf: [
        { purpose: `cheap${i}`, cost: 0, trust: i / 1000 },
        { purpose: `safe${i}`, cost: 0.0001, trust: 0.9 },
      ],
    },
    ...["cheap", "safe"].map((way) => ({ id: `${way}${i}`, allOf: [{ purpose: `p${i + 1}`, cost: 0, trust: 1 }] })),
  ]);
  const state = stateOf([...links.flat(), { id: "p333" }]);
  expect(finish(planPurpose(state, "p0", 0.5))).toMatchObject({ cost: 0.0333, trust: 0.9 });
  expect(finish(planPurpose(state, "p0", 1))).toMatchObject({ cost: 0, trust: 0 });
});

test("a shared part is one step, and its arcs are paid each time that they are passed", () => {
  const arc = (purpose, cost) => ({ purpose, cost, trust: 1 });
  const state = stateOf([
    { id: "whole", allOf: [arc("left", 0), arc("right", 0)] },
    ...["left", "right"].map((id) => ({ id, allOf: [arc("shared", 1)] })),
    { id: "shared", allOf: [arc("leaf", 10)] },
    { id: "leaf" },
  ]);
  expect(finish(planPurpose(state, "whole", 1))).toMatchObject({ cost: 22, steps: [{ purpose: "leaf" }] });
});
