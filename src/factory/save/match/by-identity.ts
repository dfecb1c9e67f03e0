import { filtered } from "../../../iterators/filtered.js";
import { limitOf } from "../../../xmlio/limits.js";
import { NONE } from "../../../xmlio/outline.js";
import { isElement } from "../../../xmlio/tree.js";
import { Item } from "../../plan/item.js";
import { placing } from "../../plan/path.js";
import type { FieldPlan } from "../../plan/plan.js";
import { tooDeep, treeOf } from "../../plan/walk.js";
import { writtenByHand } from "../../write/elements.js";
import { isUnchanged } from "../snapshot.js";
import type { Claims } from "./claims.js";
import { type Entry, Evidence, Match } from "./match.js";

/** Walks the parts of a model that may have changed, and matches the objects that are the very ones that were read. */
export class IdentityWalk {
  /** Parents first, in the order of the model. */
  readonly matches: Match[] = [];
  /** The children of the match that is being expanded. */
  private readonly found: Match[] = [];
  /** The element that the next object is most likely to have been read from. */
  private guess = 0;

  constructor(
    private readonly claims: Claims,
    /** Has a 1 for each element that may have changed, or that holds one which may have. */
    private readonly dirty: Uint8Array,
  ) {}

  run(root: Item): Match | number {
    const top = this.visit(root, undefined);
    const stack = typeof top === "number" ? [] : [top];
    for (let match = stack.pop(); match; match = stack.pop()) {
      this.matches.push(match);
      placing(match.item, undefined, this.expand.bind(this, match));
      while (this.found.length > 0) stack.push(this.found.pop() as Match);
    }
    return top;
  }

  private visit(item: Item, parent: Match | undefined): Match | number {
    const { origins } = this.claims.baseline;
    const isObject = item.elided === undefined && item.value !== null && !item.spare;
    const element = isObject ? origins.elementOf(item.owner, this.guess) : NONE;
    const isTree = item.plan.type.kind === "any";
    if (element === NONE || isTree !== (origins.roles[element] === "tree")) return new Match(item, parent);
    this.guess = origins.outline.after(element);
    const hasSameName = isTree || origins.slots[element] === item.slot;
    if (!this.dirty[element] && hasSameName && item.object === item.owner) {
      this.claims.claimWhole(element);
      return element;
    }
    const match = new Match(item, parent);
    this.claims.claim(match, element, Evidence.identity);
    return match;
  }

  private expand(match: Match): void {
    const { item } = match;
    const { mapping, limits, origins } = this.claims.baseline;
    const { kind } = item.plan.type;
    if (item.depth >= limitOf(limits, "maxDepth")) tooDeep(item, limits);
    if (item.nil && !item.isNilObject) return;
    // A comment or an instruction in a tree has no children.
    if (item.field === mapping.treeChildren && !isElement(item.value)) return;
    if (item.plan.tree) match.tree = kind === "any" ? treeOf(item) : writtenByHand(item);
    const elements = match.element === NONE ? [] : origins.outline.children(match.element);
    match.keepsChildren =
      match.evidence === Evidence.identity && !match.tree && origins.planOf(match.element) === item.plan;
    for (const field of this.unsettled(match, elements)) {
      const value = field.get(match.holder);
      const own = filtered(elements, (element) => origins.propertyOf(element) === field.property);
      const isAsRead = this.isAsRead(field, value, own);
      match.keepsChildren &&= isAsRead;
      const entries = isAsRead
        ? own.map((element, index) => this.revisit(match, field, index, element))
        : this.entriesOf(match, field, value, own[0]);
      match.children.set(field.property, entries);
    }
  }

  /** Whether a list holds the objects that were read from these elements, in their order. */
  private isAsRead(field: FieldPlan, list: unknown, elements: readonly number[]): boolean {
    const { roles, owners, slots } = this.claims.baseline.origins;
    if (field.kind !== "list" || !Array.isArray(list) || list.length !== elements.length) return false;
    return elements.every(
      (element, index) =>
        roles[element] === "object" && owners[element] === list[index] && slots[element]?.field === field,
    );
  }

  /** Matches an object that is still in the list, and at the index, where it was read. */
  private revisit(parent: Match, field: FieldPlan, index: number, element: number): Entry {
    if (!this.dirty[element]) {
      this.claims.claimWhole(element);
      return element;
    }
    this.guess = element;
    return this.enter(new Item(parent.item, field, index, this.claims.baseline.origins.owners[element]), parent);
  }

  private entriesOf(parent: Match, field: FieldPlan, value: unknown, first: number | undefined): Entry[] {
    const entries: Entry[] = [];
    this.guess = first ?? this.guess;
    parent.item.itemsOf(field, value, { push: (child) => entries.push(this.enter(child, parent)) });
    return entries;
  }

  private enter(child: Item | string, parent: Match): Entry {
    const entry = typeof child === "string" ? child : this.visit(child, parent);
    if (typeof entry === "object") this.found.push(entry);
    return entry;
  }

  /** The fields that need a closer look. The elements of the others are claimed as they are. */
  private unsettled({ element, item, holder, tree }: Match, children: readonly number[]): readonly FieldPlan[] {
    const { mapping, origins, snapshot } = this.claims.baseline;
    const fields = tree ? [mapping.treeChildren] : item.plan.children;
    const isSameType = origins.planOf(element) === item.plan || item.plan.type.kind === "any";
    if (element === NONE || !isSameType || item.plan.type.kind === "manual") return fields;
    const before = snapshot.of(element);
    const open = new Set(children.filter((child) => this.dirty[child]).map((child) => origins.propertyOf(child)));
    for (const field of fields) if (!isUnchanged(before, item.plan, field, field.get(holder))) open.add(field.property);
    for (const child of open.size < fields.length ? children : [])
      if (!open.has(origins.propertyOf(child))) this.claims.claimWhole(child);
    return fields.filter(({ property }) => open.has(property));
  }
}
