import type { Fulfilment, Spending, UsageRule, Use } from "../../model/index.js";
import { instant, integer, json, jsonList, list, plain, type Fields } from "./values.js";

export const USAGE_RULE: Fields<UsageRule> = {
  id: plain,
  permission: plain,
  before: plain,
  during: plain,
  obligations: jsonList,
  onStart: jsonList,
  onContinue: jsonList,
  onEnd: jsonList,
  maxOpen: integer,
  whenFull: plain,
};

export const USE: Fields<Use> = {
  id: plain,
  user: plain,
  permission: plain,
  resource: plain,
  attrs: json,
  context: json,
  onBehalfOf: plain,
  purpose: plain,
  amount: plain,
  via: plain,
  level: plain,
  principal: plain,
  delegator: plain,
  actors: list,
  open: plain,
  startedAt: instant,
  activeAt: instant,
  key: integer,
  met: jsonList,
  due: instant,
  endedAt: instant,
  endReason: plain,
  createdBy: plain,
  digest: plain,
};

export const SPENDING: Fields<Spending> = { id: plain, uses: integer, amount: plain };

export const FULFILMENT: Fields<Fulfilment> = {
  id: plain,
  obligation: plain,
  user: plain,
  use: plain,
  createdAt: instant,
  until: instant,
};
