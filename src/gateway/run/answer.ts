import type { GraphQLFormattedError, GraphQLObjectType } from "graphql";
import { getLocation } from "graphql";
import { isObject } from "../../engine/index.js";
import { DENIED, type Judge } from "../directives/judge.js";
import type { Ledger, Standing } from "../directives/ledger.js";
import type { Asked } from "../operation/asked.js";
import type { Denied } from "../operation/rewrite.js";
import type { Form, Layout, Slot } from "../operation/shape.js";
import type { Step } from "../operation/step.js";
import type { Due } from "./bookings.js";
import { factsOf } from "./facts.js";
import { failure, read, type Complaint, type Data, type Fault, type Fetched, type Key } from "./fetched.js";

/** A null where the schema allows none, on its way up. */
const BROKEN = Symbol("broken");
/** An object that the caller may not see. */
const WITHHELD = Symbol("withheld");

/** Holds the place of what waits for a booking, in an answer that is then built again. */
const AWAITED = Symbol("awaited");

const unbooked = (standing: Standing) => (standing === "AWAITED" ? AWAITED : WITHHELD);

const denial: Complaint = { message: DENIED.message, extensions: { code: DENIED.code }, isOurs: true };
const undecided = failure("Entries were left out, because a subgraph failed to give what is needed to decide on them.");
const masked = failure(
  "A subgraph failed here. Its message is withheld, since it may tell of something that is denied.",
);
const misfit = failure("A subgraph's answer for this field does not fit the schema.");

/** Errors past this many say nothing new, and a list of denied fields could otherwise outweigh the data. */
const MOST_ERRORS = 1_000;

export interface Answering {
  readonly step: Step;
  readonly judge: Judge;
  readonly ledger: Ledger;
  readonly due: ReadonlyMap<Asked, Due>;
  readonly denied: Denied;
  readonly fetched: Fetched;
  readonly introspect: (slot: Slot) => unknown;
  readonly errors: GraphQLFormattedError[];
}

/** Builds the client's answer from what was fetched. Only what was asked for and is allowed is ever copied. */
class Answer {
  private readonly path: Key[] = [];
  /** Counts the objects that were withheld for want of facts, and not by a decision. */
  private undecided = 0;

  constructor(private readonly to: Answering) {}

  fields(object: Data, type: GraphQLObjectType, { slots }: Layout): Data | typeof BROKEN {
    const answer: Data = {};
    for (const slot of slots) {
      const { key } = slot.asked[0];
      this.path.push(key);
      const value = this.field(object, type, slot);
      this.path.pop();
      if (value === BROKEN) return BROKEN;
      if (key === "__proto__") Object.defineProperty(answer, key, { value, enumerable: true });
      else answer[key] = value;
    }
    return answer;
  }

  tell({ message, extensions }: Complaint, slot?: Slot, rest: readonly Key[] = []): void {
    if (this.to.errors.length >= MOST_ERRORS) return;
    const loc = rest.length === 0 ? slot?.asked[0].node.loc : undefined;
    const place = { ...(loc && { locations: [getLocation(loc.source, loc.start)] }), path: [...this.path, ...rest] };
    this.to.errors.push({ message, ...(slot && place), extensions });
  }

  private field(object: Data, type: GraphQLObjectType, slot: Slot): unknown {
    const { asked, form, ruling } = slot;
    const { denied, judge } = this.to;
    if (asked[0].name === "__typename") return type.name;
    if (!form)
      return judge.meetsAll([{ kind: "authenticated" }])
        ? this.to.introspect(slot)
        : this.deny(slot, asked[0].name === "__schema");
    const isDenied = denied.size > 0 && asked.some((each) => denied.has(each));
    let value: unknown = WITHHELD;
    if (!isDenied && (ruling || this.to.due.size > 0)) value = this.guardedValue(object, form, slot);
    else if (!isDenied) value = this.value(object, asked[0].wire, form, slot);
    return value === WITHHELD ? this.deny(slot, form.isRequired) : value;
  }

  private guardedValue(object: Data, form: Form, slot: Slot): unknown {
    const { judge, ledger, due, fetched } = this.to;
    const { asked, ruling } = slot;
    const facts = ruling ? factsOf(fetched, object, ruling) : {};
    const grounds = judge.weigh(() => judge.allowsAll(ruling?.rules ?? [], facts));
    if (!grounds || !facts) return WITHHELD;
    const { uses, blur } = grounds;
    if (blur && blur.sibling === undefined) return form.isRequired ? WITHHELD : null;
    const own = { uses, place: { holder: object, label: asked[0].wire } };
    for (const each of [...asked.flatMap((field) => due.get(field) ?? []), own]) {
      const standing = ledger.standing(each.uses, each.place);
      if (standing !== "BOOKED") return unbooked(standing);
    }
    if (blur?.sibling === undefined) return this.value(object, asked[0].wire, form, slot);
    return this.value(facts, blur.sibling, form, slot);
  }

  private deny(slot: Slot, isRequired: boolean) {
    this.tell(denial, slot);
    return isRequired ? BROKEN : null;
  }

  private value(holder: object, key: Key, form: Form, slot: Slot): unknown {
    const given = read(holder, key) ?? null;
    const faults = this.to.fetched.faultsAt(holder, key);
    // An entry that failed may be one that the caller must not know of.
    if (given === null && faults.length > 0 && typeof key === "number" && this.isGuarded(form, slot)) {
      this.undecided += 1;
      return WITHHELD;
    }
    let value: unknown = null;
    if (given !== null)
      value = form.item
        ? this.list(given, form.item, slot)
        : form.leaf
          ? leaf(given, form)
          : this.object(given, form, slot);
    if (value === WITHHELD) return value;
    if (faults.length > 0) this.tellFaults(faults, form, slot);
    else if (value === undefined || (value === null && form.isRequired)) this.tell(misfit, slot);
    if (value !== BROKEN && value !== undefined && value !== null) return value;
    return form.isRequired ? BROKEN : null;
  }

  private list(given: unknown, item: Form, slot: Slot): unknown {
    if (!Array.isArray(given)) return undefined;
    const items: unknown[] = [];
    let isShort = false;
    for (let index = 0; index < given.length; index += 1) {
      const before = this.undecided;
      this.path.push(items.length);
      const value = this.value(given, index, item, slot);
      this.path.pop();
      if (value === BROKEN) return BROKEN;
      if (value !== WITHHELD) items.push(value);
      else isShort ||= this.undecided > before;
    }
    if (isShort) this.tell(undecided, slot);
    return items;
  }

  private object(given: unknown, { only, objects }: Form, slot: Slot): unknown {
    if (!isObject(given)) return undefined;
    const type = only ?? objects?.get(given.__typename as string);
    if (!type) return undefined;
    const { denied, fetched, judge, ledger } = this.to;
    if (denied.has(type)) return WITHHELD;
    const layout = slot.below.of(type);
    if (layout.ruling) {
      const facts = factsOf(fetched, given, layout.ruling);
      if (!facts) this.undecided += 1;
      const { rules } = layout.ruling;
      const uses = judge.weigh(() => judge.allowsAll(rules, facts))?.uses;
      if (!uses) return WITHHELD;
      const standing = uses.length > 0 ? ledger.standing(uses, { holder: given, label: "" }) : "BOOKED";
      if (standing !== "BOOKED") return unbooked(standing);
    }
    return this.fields(given, type, layout);
  }

  private isGuarded({ objects }: Form, { below }: Slot): boolean {
    return [...(objects?.values() ?? [])].some((type) => this.to.denied.has(type) || below.of(type).ruling);
  }

  /** A fault's path in the client's terms. Undefined if it passes through anything that was not asked or not decided. */
  private pathOf([key, ...rest]: readonly Key[], form: Form | undefined, slot: Slot): Key[] | undefined {
    if (key === undefined) return [];
    if (!form || this.isGuarded(form, slot)) return undefined;
    if (typeof key === "number") {
      const below = form.item && !this.isGuarded(form.item, slot) && this.pathOf(rest, form.item, slot);
      return below ? [key, ...below] : undefined;
    }
    const slots = [...(form.objects?.values() ?? [])].flatMap((type) =>
      slot.below.of(type).slots.filter(({ asked }) => asked[0].wire === key),
    );
    const isOpen = ({ ruling, asked }: Slot) => !ruling && !asked.some((each) => this.to.denied.has(each));
    const paths = slots.map((each) => (isOpen(each) ? this.pathOf(rest, each.form, each) : undefined));
    const [first, path] = [slots[0], paths[0]];
    return first && path && !paths.includes(undefined) ? [first.asked[0].key, ...path] : undefined;
  }

  private tellFaults(faults: readonly Fault[], form: Form, slot: Slot): void {
    let isMasked = false;
    for (const fault of faults) {
      const mayTell = fault.isOurs || fault.key !== undefined || !this.to.step.decidesOnObjects;
      const rest = mayTell ? this.pathOf(fault.rest, form, slot) : undefined;
      if (rest) this.tell(fault, slot, rest);
      else isMasked = true;
    }
    if (isMasked) this.tell(masked, slot);
  }
}

/** Undefined if the value does not fit. The scalar's own complaint would quote it. */
function leaf(given: unknown, form: Form): unknown {
  try {
    return form.leaf?.serialize(given);
  } catch {
    return undefined;
  }
}

function attempt(to: Answering): Data | null {
  const { step, fetched } = to;
  const answer = new Answer(to);
  const data = answer.fields(fetched.root, step.root, step.shape.of(step.root));
  const general = fetched.general.map((complaint) => (step.decidesOnObjects && !complaint.isOurs ? masked : complaint));
  for (const complaint of new Set(general)) answer.tell(complaint);
  return data === BROKEN ? null : data;
}

/**
 * Null if a field that may not be null has failed. Errors are added to `to.errors`. An attempt goes no deeper than the
 * first use that is not booked yet, so nothing is charged below what is refused.
 */
export async function answerOf(to: Answering): Promise<Data | null> {
  const told = to.errors.length;
  for (;;) {
    const data = attempt(to);
    const bookings = to.ledger.settled();
    if (!bookings) return data;
    await bookings;
    to.errors.length = told;
  }
}
