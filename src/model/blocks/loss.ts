import type { Catalogue } from "../catalogue/catalogue.js";
import { PermissionSet } from "../catalogue/permission-set.js";
import { countItems } from "../catalogue/records.js";
import { carry, NO_RIGHTS, rightsWithout, type Carried, type Content, type Rights } from "../grants/carried.js";
import { delegationsOn, isDelegated, type Path } from "../grants/path.js";
import { holderKey, type Holder } from "../grants/records.js";
import { scopesOverlap } from "../grants/scope.js";
import { holdersFor, standingsOf, type Standing } from "../grants/standing.js";
import { without } from "../ids.js";
import type { State } from "../state/state.js";
import type { Block } from "./records.js";

/** What blocks take from a grant. */
export interface Loss extends Rights {
  /** Grants that blocks left with fewer named items, so that a permission may now come only on a condition. */
  readonly narrowed: readonly { readonly path: Path; readonly carried: Carried }[];
}

const NO_LOSS: Loss = { ...NO_RIGHTS, narrowed: [] };

export function blocksHeldBy(state: State, holder: Holder): Block[] {
  return state.blocks.where("holder", holderKey(holder));
}

export function blocksOn(state: State, standing: Standing): Block[] {
  if (state.blocks.size === 0) return [];
  const throughRoles = standing.begun.flatMap(({ role, scope }) =>
    blocksHeldBy(state, { kind: "ROLE", id: role }).filter((block) => scopesOverlap(block.scope, scope)),
  );
  return [...holdersFor(standing).flatMap((holder) => blocksHeldBy(state, holder)), ...new Set(throughRoles)];
}

export function blocksOnUser(state: State, user: string): Block[] {
  return state.blocks.size === 0 ? [] : standingsOf(state, [user]).flatMap((standing) => blocksOn(state, standing));
}

function withoutBlockedNames(catalogue: Catalogue, content: Content, block: Block): Content {
  const roles = block.kind === "STRONG" ? block.roles.flatMap((role) => [...catalogue.above(role)]) : block.roles;
  return {
    roles: without(content.roles, roles),
    abilities: without(content.abilities, block.abilities),
    permissions: content.permissions,
    except: content.except,
  };
}

/** What a block takes however the grant has it, beyond the names that it drops. */
function takenOutright(catalogue: Catalogue, block: Block, path: Path, content: Content, left: Rights): Rights {
  if (block.kind === "WEAK") {
    const abilities = block.abilities.filter(
      (id) => content.abilities.includes(id) && catalogue.partsOf(id).within(left.permissions),
    );
    const permissions = block.permissions.filter((id) => content.permissions.includes(id));
    return { ...NO_RIGHTS, permissions: catalogue.namedIn({ abilities, permissions }) };
  }
  const suspended = block.kind === "SUSPENSION" ? block.roles : [];
  const roles = isDelegated(path) ? suspended : suspended.filter((role) => path.carried.roles.has(role));
  return {
    roles: catalogue.belowAny(roles),
    permissions: PermissionSet.union([catalogue.namedIn(block), ...roles.map(catalogue.permissionsOf)]),
  };
}

/** What some blocks on one person take from one grant, together. Only a suspension touches an assignment. */
export function lossFrom(catalogue: Catalogue, path: Path, blocks: readonly Block[]): Loss {
  const { grant, carried } = path;
  const applying = grant.kind === "delegation" ? blocks : blocks.filter(({ kind }) => kind === "SUSPENSION");
  if (applying.length === 0) return NO_LOSS;
  const content =
    grant.kind === "delegation" ? grant : { roles: [grant.role], abilities: [], permissions: [], except: [] };
  const carriedBy = (rest: Content) =>
    countItems(rest) < countItems(content) ? carry(catalogue, carried.above ?? carried, rest) : carried;
  const kept = applying.reduce((rest: Content, block) => withoutBlockedNames(catalogue, rest, block), content);
  const outright = applying.map((block) => takenOutright(catalogue, block, path, content, carriedBy(kept)));
  const index = catalogue.permissions;
  const taken = index.withImplying(PermissionSet.union(outright.map(({ permissions }) => permissions)));
  // With a name that is taken goes whatever the grant has only through it.
  const left = carriedBy({ ...kept, permissions: kept.permissions.filter((id) => !index.includes(taken, id)) });
  const remaining = rightsWithout(left, {
    roles: new Set(outright.flatMap(({ roles }) => [...roles])),
    permissions: taken,
  });
  return { ...rightsWithout(carried, remaining), narrowed: left === carried ? [] : [{ path, carried: left }] };
}

/** A grant on a path, with the blocks on the person who has it from there. */
export interface BlockedStep {
  readonly path: Path;
  readonly blocks: readonly Block[];
}

/** Where blocks bear on someone's use of a grant: their own, and the GLOBAL ones on everyone upstream. */
export function blockedSteps(state: State, path: Path, own: readonly Block[]): BlockedStep[] {
  if (state.blocks.size === 0) return [];
  const upstream = delegationsOn(path).map(({ grant, source }) => ({
    path: source,
    blocks: blocksOnUser(state, grant.delegator).filter(({ propagation }) => propagation === "GLOBAL"),
  }));
  return [{ path, blocks: own }, ...upstream].filter(({ blocks }) => blocks.length > 0);
}

export function lossAlong(
  catalogue: Catalogue,
  steps: readonly BlockedStep[],
  applies: (block: Block) => boolean,
): Loss {
  const losses = steps.map(({ path, blocks }) => lossFrom(catalogue, path, blocks.filter(applies)));
  return {
    roles: new Set(losses.flatMap(({ roles }) => [...roles])),
    permissions: PermissionSet.union(losses.map(({ permissions }) => permissions)),
    narrowed: losses.flatMap(({ narrowed }) => narrowed),
  };
}

/** Which of the blocks along a path take any of some rights: each that does alone or, if none does, all together. */
export function blocksTaking(
  catalogue: Catalogue,
  steps: readonly BlockedStep[],
  applies: (block: Block) => boolean,
  isHit: (loss: Loss) => boolean,
): Block[] {
  const blocks = [...new Set(steps.flatMap((step) => step.blocks).filter(applies))];
  const alone = blocks.filter((block) => isHit(lossAlong(catalogue, steps, (each) => each === block)));
  return alone.length > 0 ? alone : blocks;
}
