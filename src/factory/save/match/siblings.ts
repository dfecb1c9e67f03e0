import { groupBy } from "../../../iterators/group-by.js";
import { NONE } from "../../../xmlio/outline.js";
import { Item } from "../../plan/item.js";
import type { Bag, FieldPlan } from "../../plan/plan.js";
import { isInModel } from "../../read/origins.js";
import { matchByLikeness } from "./by-likeness.js";
import { leavesTraces } from "./by-sharing.js";
import type { Claims } from "./claims.js";
import type { Subject } from "./facts.js";
import { type Entry, Evidence, Match } from "./match.js";

function isOrphan(entry: Entry | undefined): entry is Match {
  return entry instanceof Match && entry.element === NONE && !entry.item.spare;
}

function elementOf(entry: Match | number): number {
  return typeof entry === "number" ? entry : entry.element;
}

/** The nearest object around a value, which may be the value itself. */
function objectAround(match: Match): Match {
  let at = match;
  while (!at.isObject && at.parent) at = at.parent;
  return at;
}

/** The twin of an object is an element, and that of an element is an object. */
type TwinFinder = (subject: Subject) => Subject | undefined;

/**
 * Finds a deep copy that has moved to another list, such as an `<item>` from `<todo>` to `<done>`. Its twin is the one
 * element in the document that has exactly its values, if no other object has them too.
 */
export function twinFinder(claims: Claims, orphans: readonly Match[]): TwinFinder {
  let twins: Map<Subject, Subject> | undefined;
  return (subject) => {
    if (twins) return twins.get(subject);
    twins = new Map();
    const subjects = [...claims.freeObjects(), ...orphans.filter(({ element }) => element === NONE)];
    for (const [element, match, third] of groupBy(subjects, (each) => claims.facts.signature(each)).values())
      if (typeof element === "number" && typeof match === "object" && !third)
        twins.set(element, match).set(match, element);
    return twins.get(subject);
  };
}

/** Matches the values in one property with the elements that the property had, by ever weaker evidence. */
export class Siblings {
  private readonly entries: (Match | number)[];
  private readonly elements: number[];
  /** The evidence that the object with this property was matched on. */
  private readonly holder: Evidence;

  constructor(
    private readonly claims: Claims,
    private readonly twinOf: TwinFinder,
    parent: Match,
    entries: readonly Entry[],
    /** All elements of the property, with those that gave no value. */
    private readonly all: readonly number[],
  ) {
    this.entries = entries.filter((entry) => typeof entry !== "string");
    this.elements = all.filter((element) => isInModel(claims.baseline.origins.roles[element]));
    this.holder =
      objectAround(parent).item.plan.type.kind === "manual" ? Evidence.place : objectAround(parent).evidence;
  }

  run(field: FieldPlan): void {
    if (field.kind === "map") {
      this.byMapKey(field);
      return;
    }
    const steps = field.repeated
      ? [this.byKey, this.byEquality, this.byTwin, this.byLikeness, this.byOnlyName, this.byPosition]
      : [this.asOnlyElement, this.byKey, this.byEquality, this.byLikeness, this.byPosition];
    const hasFree = (): boolean => this.all.some((element) => this.claims.isFree(element));
    for (const step of steps) if (this.entries.some(isOrphan) && (step === this.byTwin || hasFree())) step.call(this);
  }

  private get orphans(): Match[] {
    return this.entries.filter(isOrphan);
  }

  private get free(): number[] {
    return this.elements.filter((element) => this.claims.isFree(element));
  }

  /** Whether the holder is a deep copy, so that all in it is likely to be one too. */
  private get inClone(): boolean {
    return this.holder < Evidence.shared;
  }

  /** Gives a value an element, if the two can stand for each other, and tells whether they can. */
  private join(match: Match, element: number | undefined, evidence: Evidence): boolean {
    if (element === undefined || !this.claims.allows(match, element)) return false;
    if (!match.isObject && match.item.field.kind !== "map") {
      // A simple value cannot say which variant it was read as. Its element can.
      const { origins } = this.claims.baseline;
      const { parent, field, index, value } = match.item;
      const bag = origins.roles[element] === "part" ? (origins.owners[element] as Bag) : undefined;
      const item = new Item(parent, field, index, value, bag);
      const plan = origins.planOf(element);
      const isSameShape = item.plan === plan && item.nil === origins.nils.has(element);
      if (!isSameShape && !(item.plan.simple && plan?.simple)) return false;
      match.item = item;
    }
    this.claims.claim(match, element, evidence);
    return true;
  }

  private byMapKey(field: FieldPlan): void {
    const { origins, snapshot } = this.claims.baseline;
    const { key } = field.definition.entry as { key: string };
    const keyOf = (element: number): unknown => snapshot.of(element).get(key) ?? (origins.owners[element] as Bag)[key];
    const byKey = new Map(this.free.map((element) => [keyOf(element), element]));
    for (const match of this.orphans) this.join(match, byKey.get(match.item.object[key]), Evidence.place);
    if (this.orphans.length > 0 && this.free.length > 0) this.byEquality();
  }

  private asOnlyElement(): void {
    const { baseline, facts } = this.claims;
    const [match] = this.orphans;
    const [element] = this.elements;
    // A simple value is edited where it stands, also where the text there did not convert.
    if (!match.isObject)
      this.join(match, element ?? this.all.find((each) => baseline.origins.planOf(each)?.simple), Evidence.place);
    else if (element !== undefined && facts.kindOf(match) === facts.kindOf(element)) {
      // A spread would have carried the unknown content along. So in a spread, an object without it is another.
      const isCopy = this.inClone || (this.holder === Evidence.shared && !this.claims.holdsContent(element));
      if (isCopy) this.join(match, element, Evidence.place);
    }
  }

  private byKey(): void {
    const elements = groupBy(this.free, (element) => this.claims.baseline.snapshot.keyOf(element));
    for (const [key, matches] of groupBy(this.orphans, ({ item }) => item.key)) {
      const sameNamed = elements.get(key) ?? [];
      if (matches.length === 1 && sameNamed.length === 1) this.join(matches[0], sameNamed[0], Evidence.place);
      else if (sameNamed.length === 1) {
        const likeness = matches.map((match) => this.claims.facts.likeness(match, sameNamed[0]));
        const best = likeness.reduce((most, next) => Math.max(most, next));
        this.join(matches[likeness.indexOf(best)], sameNamed[0], Evidence.place);
      }
    }
  }

  /** Among equal elements, a value takes the one in its own position, or else the first after its predecessor's. */
  private byEquality(): void {
    const { entries, elements, claims } = this;
    const { facts } = claims;
    const twins = groupBy(this.free, (element) => facts.signature(element));
    const wanted = groupBy(this.orphans, (match) => facts.signature(match));
    for (const [signature, matches] of this.inClone ? [] : wanted) {
      // A spread has its unknown content with it, so one without is rather a copy of a twin that had none.
      const bare = twins.get(signature)?.filter((element) => !claims.holdsContent(element)) ?? [];
      if (matches[0].isObject && bare.length >= matches.length) twins.set(signature, bare);
    }
    const eligible = new Set([...twins.values()].flat());
    entries.forEach((entry, position) => {
      const element = elements[position];
      if (entries.length !== elements.length || !isOrphan(entry) || !eligible.has(element)) return;
      if (facts.signature(entry) === facts.signature(element)) this.join(entry, element, Evidence.values);
    });
    const passed = new Map(
      [...twins].map(([signature, all]) => [signature, { ahead: all.reverse(), behind: [] as number[] }]),
    );
    let previous = NONE;
    for (const entry of entries) {
      const queue = isOrphan(entry) ? passed.get(facts.signature(entry)) : undefined;
      for (let done = !queue; queue && !done; ) {
        const { ahead, behind } = queue;
        while (ahead.length > 0 && (ahead.at(-1) as number) < previous) behind.push(ahead.pop() as number);
        const element = ahead.pop() ?? behind.pop();
        done = element === undefined || this.join(entry as Match, element, Evidence.values);
      }
      if (elementOf(entry) !== NONE) previous = elementOf(entry);
    }
  }

  private byTwin(): void {
    for (const match of this.orphans)
      if (match.isObject) this.join(match, this.twinOf(match) as number | undefined, Evidence.values);
  }

  private byLikeness(): void {
    const { claims, inClone } = this;
    const { origins, snapshot } = this.claims.baseline;
    const orphans = this.orphans.filter((match) => !match.item.plan.simple);
    if (orphans.length === 0) return;
    const held = this.elements.filter((element) => claims.evidence[element] >= Evidence.shared);
    // Among originals, an object with another key is a spread or it is new, and a spread would have left traces.
    const isAnother = (match: Match, element: number): boolean =>
      !inClone && held.length > 0 && match.item.key !== snapshot.keyOf(element) && leavesTraces(origins, element);
    matchByLikeness(
      { orphans, free: this.free.filter((element) => !this.twinOf(element)), held, inClone },
      this.claims.facts,
      (match, element) => !isAnother(match, element) && this.join(match, element, Evidence.values),
    );
  }

  /** In a cloned tree, the only child of its name is like a property that holds one element. */
  private byOnlyName(): void {
    const { facts, baseline } = this.claims;
    if (!this.inClone) return;
    const trees = this.elements.filter((element) => baseline.origins.roles[element] === "tree");
    const byName = groupBy(trees, (element) => facts.kindOf(element));
    for (const [name, [match, rival]] of groupBy(this.orphans, (orphan) => facts.kindOf(orphan)))
      if (!rival && byName.get(name)?.length === 1) this.join(match, byName.get(name)?.[0], Evidence.place);
  }

  /** A simple value has no identity, so one that stands where another stood is that one, edited. */
  private byPosition(): void {
    const { entries, elements, claims } = this;
    const positions = new Map(elements.map((element, position) => [element, position]));
    let next = 0;
    entries.forEach((entry, position) => {
      if (isOrphan(entry) && (!entry.isObject || entry.item.plan.simple)) {
        const inPlace = entries.length === elements.length && claims.isFree(elements[position]);
        const element = elements[inPlace ? position : next];
        const hasSameName = claims.baseline.origins.slots[element]?.label === entry.item.slot.label;
        // Unknown content stays only under an assignment such as `tags[1] = "new"`.
        if (hasSameName && ((inPlace && !entry.isObject) || !claims.holdsContent(element)))
          this.join(entry, element, Evidence.values);
      }
      next = (positions.get(elementOf(entry)) ?? next - 1) + 1;
    });
  }
}
