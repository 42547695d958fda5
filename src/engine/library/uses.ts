import {
  allowancesOn,
  balanceOf,
  formatInstant,
  pathOf,
  type Balance,
  type Generalization,
  type Use as StoredUse,
  type UseEndReason,
} from "../../model/index.js";
import type { Tenant } from "../types.js";
import { mustBeText } from "./arguments.js";

export interface Use {
  id: string;
  open: boolean;
  user: string;
  permission: string;
  resource: string | null;
  purpose: string | null;
  amount: number | null;
  /** The id of the grant that it is booked to. */
  via: string;
  /** How far the value must be generalized under that grant. */
  level: Generalization | null;
  /** Whose right it is. Null if the user's own. */
  onBehalfOf: string | null;
  startedAt: string;
  /** Of its start or its last heartbeat. */
  activeAt: string;
  endedAt: string | null;
  endReason: UseEndReason | null;
}

export type Allowance = Balance;

export function useOf(use: StoredUse): Use {
  const { id, open, user, permission, resource, purpose, amount, via, level, endedAt, endReason } = use;
  return {
    ...{ id, open, user, permission, resource, purpose, amount, via, level },
    onBehalfOf: use.principal,
    startedAt: formatInstant(use.startedAt),
    activeAt: formatInstant(use.activeAt),
    endedAt: endedAt === null ? null : formatInstant(endedAt),
    endReason,
  };
}

export async function findUse(tenant: Tenant, id: string): Promise<Use | null> {
  mustBeText(id, "A use's id");
  const snapshot = tenant.snapshot();
  const use = snapshot.state.uses.get(id.normalize("NFC")) ?? (await tenant.graph(snapshot).pastUses([id]))[0];
  return use ? useOf(use) : null;
}

export function allowancesOf(tenant: Tenant, id: string): Allowance[] {
  mustBeText(id, "A grant's id");
  const snapshot = tenant.snapshot();
  const grant = snapshot.grant(id);
  const { state } = snapshot;
  return (grant ? allowancesOn(pathOf(state, grant)) : []).map((allowance) => balanceOf(state, allowance));
}
