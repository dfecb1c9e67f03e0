import type { EntityUse } from "../../xmlio/edit/outlined-text.js";
import type { EntityTexts, StartTag } from "../../xmlio/events.js";
import { NONE, Outline } from "../../xmlio/outline.js";
import { type Formatting, formattingOf } from "../plan/formatting.js";
import type { FieldPlan, Member, Plan, Slot } from "../plan/plan.js";

/** What an element became. The first four are part of the model, and the others are only kept. */
export type Role =
  /** An object of the model. */
  | "object"
  /** An untyped tree, or an element inside one. */
  | "tree"
  /** A simple value and nothing else. */
  | "value"
  /** A value that is no object, such as a wrapped list, and a hidden object with the rest of the element. */
  | "part"
  /** Something that the mapping does not know. */
  | "unknown"
  /** An element of a field that did not convert. */
  | "reject"
  /** A repetition of an element that may stand once, or of a map's key. */
  | "surplus";

export function isInModel(role: Role): boolean {
  return role === "object" || role === "tree" || role === "value" || role === "part";
}

/** What each element of an opened document became, by its number in the outline. */
export class Origins {
  readonly outline: Outline;
  readonly roles: Role[] = [];
  /** The object that it was read into, or for the role "value", the value. */
  readonly owners: unknown[] = [];
  /** The slot that took each element. Unknown elements have none, and nor do those inside an untyped tree. */
  readonly slots: (Slot | undefined)[] = [];
  /** The variant that it was read as, or else its slot. Undefined where it got no type. */
  readonly members: (Member | undefined)[] = [];
  readonly nils = new Set<number>();
  /** The child fields in which an instance of a class holds something other than what was read. */
  readonly altered = new Map<number, FieldPlan[]>();
  entities: EntityTexts | undefined;
  readonly entityUses: EntityUse[] = [];
  private byOwner: Map<unknown, number> | undefined;

  constructor(textLength: number) {
    this.outline = new Outline(textLength);
  }

  open(start: number, role: Role, slot: Slot | undefined, member: Member | undefined, owner: unknown): number {
    return this.set(this.outline.open(start), role, slot, member, owner);
  }

  /** Adds an element as `open` does, and notes the namespaces that its tag declares. */
  openTag(tag: StartTag, role: Role, slot: Slot | undefined, member: Member | undefined, owner: unknown): number {
    return this.set(this.outline.openTag(tag), role, slot, member, owner);
  }

  /** Notes what an element has turned out to be, at its end. */
  became(element: number, role: Role, owner: unknown): void {
    this.roles[element] = role;
    this.owners[element] = owner;
  }

  planOf(element: number): Plan | undefined {
    return this.members[element]?.plan;
  }

  /** The formatting of the object that an element was read into. */
  formattingAt(element: number): Formatting | undefined {
    return this.roles[element] === "value" ? undefined : formattingOf(this.owners[element] as object | undefined);
  }

  /** The property of its parent that it belongs to. */
  propertyOf(element: number): string | undefined {
    return this.slots[element]?.field.property ?? (this.roles[element] === "tree" ? "children" : undefined);
  }

  /** The element that an object or a tree was read from, or NONE. While each `guess` is right, no index is built. */
  elementOf(object: unknown, guess = 0): number {
    if (this.owners[guess] === object && this.holdsObject(guess)) return guess;
    if (!this.byOwner) {
      this.byOwner = new Map();
      for (let element = 0; element < this.outline.count; element++)
        if (this.holdsObject(element)) this.byOwner.set(this.owners[element], element);
    }
    return this.byOwner.get(object) ?? NONE;
  }

  holdsObject(element: number): boolean {
    return this.roles[element] === "object" || this.roles[element] === "tree";
  }

  private set(element: number, role: Role, slot: Slot | undefined, member: Member | undefined, owner: unknown): number {
    const { roles, owners, slots, members } = this;
    if (element === roles.length) roles.length = owners.length = slots.length = members.length = this.outline.capacity;
    this.became(element, role, owner);
    slots[element] = slot;
    members[element] = member;
    return element;
  }
}
