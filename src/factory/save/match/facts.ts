import { type Recursion, recurse } from "../../../iterators/recurse.js";
import type { XmlElement } from "../../../xmlio/tree.js";
import type { Bag, FieldPlan, Plan, Slot } from "../../plan/plan.js";
import { isDefault } from "../../plan/rules.js";
import { isInModel } from "../../read/origins.js";
import { keyOf } from "../../write/references.js";
import type { Baseline } from "../baseline.js";
import { LexicalForm, lexicalFormOf } from "../snapshot.js";
import { Evidence, isShown, type Match } from "./match.js";

/** An element as it was opened, or a value in the model. */
export type Subject = number | Match;

/** The name, values and children of an element or of an object, described alike so that the two can be compared. */
interface View {
  /** The name and the type, as "shape circle" for `<shape type="circle">`. */
  kind: string;
  /** One for each attribute and text, as `property=text`. */
  values: string[];
  /** How many of `values`, from the start, are attributes. */
  attributes: number;
  children: Subject[];
  /** Whether its value is a text, a list or a null, and not an object. */
  isSimple: boolean;
}

/** The facts about a subject and about what it holds. For `<a size="1"><b>x</b></a>` they are "size=1" and "b/value=x". */
export interface Profile {
  kind: string;
  /** The fact about its first attribute. */
  first: string | undefined;
  /** The facts about its attributes, its text and its simple children. */
  own: Set<string>;
  /** The subject's own facts, and those about the objects nearest below it. */
  all: Set<string>;
}

/** A profile looks at so many elements, which keeps all of them together linear in the document. */
const PROFILED = 48;

function textOf(field: FieldPlan, value: unknown): string {
  const { reference, codec } = field;
  if (value instanceof LexicalForm) return String(value.text);
  try {
    const keys = reference && [value].flat().map((target) => keyOf(reference, target));
    if (keys) return keys.join(" ");
    return typeof value === "object" && value !== null ? String(codec?.format(value)) : String(value);
  } catch {
    // A value that cannot be written is refused later, with its path.
    return "";
  }
}

function entriesOf(record: unknown): string[] {
  return Object.entries((record ?? {}) as Bag).map(([name, value]) => `${name}=${String(value)}`);
}

function textsIn(list: unknown): string[] {
  return Array.isArray(list) ? list.filter((child) => typeof child === "string").map((text) => `=${text}`) : [];
}

function treeView({ name, attributes, children: nodes }: Partial<XmlElement>, children: Subject[]): View {
  const own = entriesOf(attributes);
  return { kind: `<${name}`, values: own.concat(textsIn(nodes)), attributes: own.length, children, isSimple: false };
}

function typedValues(slot: Slot, plan: Plan, get: (field: FieldPlan) => unknown): Pick<View, "values" | "attributes"> {
  const factsOf = (field: FieldPlan | undefined): string[] => {
    const value = field && isShown(slot, plan, field) ? get(field) : undefined;
    if (!field || value === undefined || isDefault(field, value)) return [];
    if (field.kind === "anyAttributes") return entriesOf(value);
    return field.kind === "mixed"
      ? textsIn(field.get({ [field.property]: value }))
      : [`${field.property}=${textOf(field, value)}`];
  };
  const attributes = [...plan.attributes, plan.anyAttributes].flatMap(factsOf);
  return { values: attributes.concat(factsOf(plan.text ?? plan.mixed)), attributes: attributes.length };
}

/** Describes elements and values by what they hold, for matching the copies that share nothing with their originals. */
export class Facts {
  private readonly signatures = new Map<Subject, number>();
  private readonly numbers = new Map<string, number>();

  constructor(private readonly baseline: Baseline) {}

  /** A number that is the same just for subjects whose values are equal, at every depth. */
  signature(subject: Subject): number {
    return this.signatures.get(subject) ?? recurse(this.sign(subject));
  }

  kindOf(subject: Subject): string {
    return this.viewOf(subject).kind;
  }

  profile(subject: Subject): Profile {
    const top = this.viewOf(subject);
    const first = top.attributes > 0 ? top.values[0] : undefined;
    const profile: Profile = { kind: top.kind, first, own: new Set(), all: new Set() };
    const queue = [{ view: top, path: "", isOwn: true }];
    for (const { view, path, isOwn } of queue) {
      for (const value of view.values) {
        profile.all.add(path + value);
        if (isOwn) profile.own.add(path + value);
      }
      for (const child of view.children.slice(0, PROFILED - queue.length)) {
        const inner = this.viewOf(child);
        const isText = inner.isSimple || (inner.attributes === 0 && inner.children.length === 0);
        queue.push({ view: inner, path: `${path}${inner.kind}/`, isOwn: isOwn && isText });
      }
    }
    return profile;
  }

  /** A rank for how close a copy is to an element: equal values first, then its first attribute, then all others. */
  likeness(match: Match, element: number): number {
    if (this.signature(match) === this.signature(element)) return 4;
    const [ours, theirs] = [this.profile(match), this.profile(element)];
    const share = countShared(ours.all, theirs.all) / Math.max(ours.all.size, theirs.all.size, 1);
    return share + (ours.first === theirs.first ? 2 : 0);
  }

  private *sign(subject: Subject): Recursion<number> {
    const { kind, values, children } = this.viewOf(subject);
    let text = JSON.stringify([kind, values]);
    for (const child of children) {
      if (!this.signatures.has(child)) yield this.sign(child);
      text += ` ${this.signatures.get(child)}`;
    }
    const number = this.numbers.get(text) ?? this.numbers.size;
    this.numbers.set(text, number);
    this.signatures.set(subject, number);
    return number;
  }

  private viewOf(subject: Subject): View {
    if (typeof subject === "number") return this.elementView(subject);
    return subject.evidence === Evidence.identity ? this.elementView(subject.element) : this.valueView(subject);
  }

  private elementView(element: number): View {
    const { origins, snapshot } = this.baseline;
    const before = snapshot.of(element);
    const children = origins.outline.children(element).filter((child) => isInModel(origins.roles[child]));
    if (origins.roles[element] === "tree") return treeView(Object.fromEntries(before), children);
    const [slot, plan] = [origins.slots[element] as Slot, origins.planOf(element) as Plan];
    const isSimple = !origins.holdsObject(element);
    const kind = kindOf(slot, isSimple ? slot : origins.members[element]);
    if (origins.nils.has(element)) return leafView(kind, "nil", isSimple);
    if (plan.tree) return leafView(kind, origins.formattingAt(element)?.manual?.fingerprint, isSimple);
    const fieldOf = (child: number): FieldPlan => (origins.slots[child] as Slot).field;
    const shown = children.filter((child) => {
      const field = fieldOf(child);
      return isShown(slot, plan, field) && (field.repeated || !isDefault(field, before.get(field.property)));
    });
    shown.sort((a, b) => fieldOf(a).rank - fieldOf(b).rank);
    return { kind, ...typedValues(slot, plan, (field) => before.get(field.property)), children: shown, isSimple };
  }

  private valueView(match: Match): View {
    const { slot, plan, object, variant, nil } = match.item;
    const childrenOf = (property: string): Subject[] =>
      (match.children.get(property) ?? []).filter(
        (entry): entry is Subject => typeof entry === "number" || (typeof entry === "object" && !entry.item.spare),
      );
    if (plan.type.kind === "any") return treeView(object, childrenOf("children"));
    const isSimple = !match.isObject;
    const kind = kindOf(slot, isSimple ? slot : (variant ?? slot));
    if (nil) return leafView(kind, "nil", isSimple);
    if (plan.tree) return leafView(kind, lexicalFormOf(plan, undefined, object.value), isSimple);
    const fields = plan.children.filter(
      (field) => isShown(slot, plan, field) && (field.repeated || !isDefault(field, field.get(object))),
    );
    const children = fields.flatMap(({ property }) => childrenOf(property));
    return { kind, ...typedValues(slot, plan, (field) => field.get(object)), children, isSimple };
  }
}

function kindOf(slot: Slot, member: { label: string } | undefined): string {
  return member === slot ? slot.label : `${slot.label} ${member?.label}`;
}

function leafView(kind: string, value: string | undefined, isSimple: boolean): View {
  return { kind, values: [String(value)], attributes: 0, children: [], isSimple };
}

export function countShared(some: ReadonlySet<string>, others: ReadonlySet<string>): number {
  let count = 0;
  for (const fact of some) if (others.has(fact)) count++;
  return count;
}
