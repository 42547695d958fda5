import { reachedBy } from "./reach.js";
import { remembered } from "./sets.js";
import { assignments, find, lastUntil, pathOf, turningPoints, type World } from "./world.js";

function standsIn(world: World, grant: World["grants"][number]) {
  return pathOf(world, grant).every(
    (step) =>
      step.kind === "assignment" ||
      (reachedBy(world, find(world.grants, step.source)!).includes(step.delegator) &&
        (step.holder.kind !== "USER" || reachedBy(world, step).length > 0)),
  );
}

function advance(before: World, now: number): World {
  const grants = before.grants.filter((grant) => pathOf(before, grant).every((step) => lastUntil(step) > now));
  const world = { ...before, now, grants, foreseenAt: before.foreseenAt ?? before.now };
  const standing = grants.filter((grant) => standsIn(world, grant));
  return standing.length === grants.length ? world : { ...world, grants: standing };
}

/**
 * The world now, and at each instant at which an assignment starts or stops: reach changes at no other. What lapses
 * is dropped with all below it, though a splice or another rule might save it. Trust is taken to stay as it is.
 */
export const forecast = remembered((world: World) => {
  const worlds = [world];
  for (const instant of turningPoints(assignments(world), world.now).slice(1)) {
    worlds.push(advance(worlds.at(-1)!, instant));
  }
  return worlds;
}) as (world: World) => World[];
