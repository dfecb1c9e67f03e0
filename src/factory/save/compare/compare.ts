// The second stage of a save: what has changed? It turns matches into changes, and sees no text.

import { filtered } from "../../../iterators/filtered.js";
import { groupBy } from "../../../iterators/group-by.js";
import { type Recursion, recurse } from "../../../iterators/recurse.js";
import { sourceTextOf } from "../../../xmlio/edit/source-texts.js";
import { isIndentation } from "../../../xmlio/indentation.js";
import { NONE } from "../../../xmlio/outline.js";
import { isInlineTree } from "../../../xmlio/tidy.js";
import { isElement, type XmlNode } from "../../../xmlio/tree.js";
import { checkWritable } from "../../../xmlio/write/escape.js";
import { hasText, sendAttributes, sendBindings, sendNodes } from "../../../xmlio/write/sink.js";
import { xmlName } from "../../../xmlio/write/xml-name.js";
import { Leftover } from "../../plan/formatting.js";
import { placedAt, placing } from "../../plan/path.js";
import type { Bag, FieldPlan } from "../../plan/plan.js";
import { isImplied } from "../../plan/rules.js";
import { isInModel } from "../../read/origins.js";
import { type Child, contentOf } from "../../write/content.js";
import { Elements, sendLeftover } from "../../write/elements.js";
import { References } from "../../write/references.js";
import type { Baseline } from "../baseline.js";
import { type Entry, Evidence, isShown, Match } from "../match/match.js";
import type { Matched } from "../match/match-model.js";
import { type Before, isUnchanged, LexicalForm, lexicalFormOf } from "../snapshot.js";
import { arrange } from "./arrange.js";
import { NodeBuilder } from "./builder.js";
import { type Change, type NewElement, type Node, unchanged } from "./changes.js";
import { ValueComparison } from "./values.js";

type Comparing = Generator<Recursion<Node>, void, Node>;

/** What the root element becomes. */
export function compare(baseline: Baseline, matched: Matched): Node {
  const { root } = matched;
  return typeof root === "number" ? unchanged(root) : recurse(new Comparison(baseline, matched, root).node(root));
}

/** The text before each child of mixed content, and after the last. */
function textsAround(children: readonly unknown[]): string[] {
  const texts = [""];
  for (const child of children) {
    if (typeof child === "string") texts[texts.length - 1] += checkWritable(child);
    else texts.push("");
  }
  return texts;
}

function addEdit(changes: Change[], node: Node): void {
  if (node.kind === "diff" && node.changes.length > 0) changes.push({ kind: "edit", diff: node });
}

class Comparison {
  private readonly elements: Elements;

  constructor(
    private readonly baseline: Baseline,
    private readonly matched: Matched,
    root: Match,
  ) {
    const references = new References(root.item, matched.current, baseline.neighbours?.qualify);
    this.elements = new Elements(baseline.mapping, references, baseline.aliases);
  }

  *node(match: Match): Recursion<Node> {
    try {
      return yield* match.element === NONE ? this.newNode(match) : this.diff(match);
    } catch (error) {
      throw placedAt(error, match.item);
    }
  }

  private *newNode(match: Match): Recursion<Node> {
    const { item } = match;
    const builder = new NodeBuilder();
    for (const child of this.open(match, builder)) {
      if (child instanceof Match) builder.add(yield this.node(child));
      else if (child instanceof Leftover) sendLeftover(builder, child);
      else if (typeof child === "number") builder.add(unchanged(child));
      else {
        const source = sourceTextOf(item.value, child);
        if (source) builder.add({ kind: "markup", text: source });
        else placing(item, item.plan.text ?? item.plan.mixed, () => builder.text(child));
      }
    }
    if (builder.node.kind === "element") builder.node.item = item;
    return builder.node;
  }

  /** Sends the start tag of a new element, and gives its content. */
  private open(match: Match, builder: NodeBuilder): Child<Entry>[] {
    const { item, tree } = match;
    const { plan, value } = item;
    if (plan.type.kind === "any" && !isElement(value)) {
      sendNodes(builder, [value as XmlNode], isInlineTree);
      return [];
    }
    if (tree) {
      const content = match.children.get("children") ?? [];
      if (plan.type.kind === "any" && isElement(value)) {
        sendBindings(builder, value);
        builder.open(xmlName(value.name, value.namespace), hasText(content) || isInlineTree(value));
        sendAttributes(builder, value);
      } else this.elements.open(builder, item, content, tree);
      // A tree that was parsed from indented text gets the indentation of its new place.
      const isIndented =
        hasText(content) &&
        typeof content[0] === "string" &&
        isIndentation(textsAround(content)) &&
        tree.attributes?.["xml:space"] !== "preserve";
      if (isIndented) (builder.node as NewElement).inline = false;
      return content;
    }
    const text = plan.text && this.elements.textOf(item, plan.text);
    const content = contentOf<Entry>(item, text, (_item, field, _value, into) => {
      for (const entry of match.children.get(field.property) ?? []) into.push(entry);
    });
    this.elements.open(builder, item, content, undefined);
    if (typeof text === "object") builder.text(text);
    return content;
  }

  private *diff(match: Match): Recursion<Node> {
    const { origins, snapshot } = this.baseline;
    const { element, item } = match;
    const before = snapshot.of(element);
    const isSameByHand =
      item.plan.type.kind === "manual" &&
      item.slot === origins.slots[element] &&
      lexicalFormOf(item.plan, undefined, item.object.value) === origins.formattingAt(element)?.manual?.fingerprint;
    if (isSameByHand) return unchanged(element);
    const changes = new ValueComparison(this.baseline, this.elements, match, before).run();
    if (match.keepsChildren) {
      for (const entry of match.entries()) if (entry instanceof Match) addEdit(changes, yield this.node(entry));
      return { kind: "diff", element, changes, item };
    }
    const children = origins.outline.children(element);
    const order = this.newOrder(match, children);
    if (order) return { kind: "diff", element, changes: [...changes, { kind: "reorder", order }], item };
    const byProperty = groupBy(children, (child) => origins.propertyOf(child));
    for (const field of this.changedFields(match, before)) {
      yield* this.compareProperty(match, field, byProperty.get(field.property) ?? [], changes);
      if (field.kind === "mixed") this.compareTexts(match, field, before, changes);
    }
    // After a change of type, what the new type has no property for goes.
    for (const [property, elements] of byProperty) {
      const isGone = match.tree ? property !== "children" : !item.plan.fields.get(property)?.slots.length;
      for (const child of isGone ? elements : [])
        if (isInModel(origins.roles[child])) changes.push(this.removal(child));
    }
    return { kind: "diff", element, changes, item };
  }

  /** The children in their new order, if they are all of one list and nothing else has happened to them. */
  private newOrder({ element, item, children: byProperty }: Match, children: readonly number[]): number[] | undefined {
    const { origins } = this.baseline;
    const [entries, others] = byProperty.values();
    if (others || entries?.length !== children.length || item.plan.tree || item.plan.mixed) return undefined;
    const seen = new Uint8Array(origins.outline.after(element) - element);
    let isSame = true;
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index];
      if (typeof entry !== "number" || origins.outline.parent(entry) !== element || seen[entry - element]++)
        return undefined;
      isSame &&= entry === children[index];
    }
    return isSame ? undefined : (entries as number[]);
  }

  private changedFields({ item, tree, children, holder }: Match, before: Before): FieldPlan[] {
    if (tree) return children.size > 0 ? [this.baseline.mapping.treeChildren] : [];
    return item.plan.children.filter((field) => {
      const entries = children.get(field.property);
      if (!entries || !isShown(item.slot, item.plan, field)) return false;
      // Two things have no entry that could stand for their elements: what a class has altered, and a codec's null.
      const old = before.get(field.property);
      const hasNoEntry = old instanceof LexicalForm || (old === null && entries.length === 0);
      return !(hasNoEntry && isUnchanged(before, item.plan, field, field.get(holder)));
    });
  }

  /** Compares the children in one property with `all` the elements that it had. */
  private *compareProperty(match: Match, field: FieldPlan, all: readonly number[], changes: Change[]): Comparing {
    const { outline, roles } = this.baseline.origins;
    const value = field.get(match.holder);
    const entries = match.children.get(field.property) ?? [];
    const hadValue = all.some((element) => isInModel(roles[element]));
    const wanted = filtered(entries, (entry) => {
      if (!(entry instanceof Match)) return typeof entry === "number";
      return entry.element !== NONE || !(entry.item.spare || isImplied(field, value));
    }) as readonly (Match | number)[];
    // The first value of a field takes the place of an element that did not convert.
    const replaced = field.repeated || hadValue || wanted.length === 0 ? undefined : this.rejectFor(wanted[0], all);
    const elements = filtered(all, (element) => isInModel(roles[element]) || element === replaced);
    const end = outline.after(match.element);
    const { leaving, places } = arrange(
      wanted.map((entry) => (typeof entry === "number" ? entry : entry.element)),
      elements,
      elements.length > 0 ? NONE : this.placeForNew(match, field),
      (element) => (outline.after(element) < end ? outline.after(element) : NONE),
    );
    for (const element of leaving) changes.push(this.removal(element));
    for (const element of all)
      if (roles[element] === "surplus" && !this.keepsSurplus(field, value, element))
        changes.push(this.removal(element));
    for (let position = 0; position < wanted.length; position++) {
      const entry = wanted[position];
      const place = places[position];
      if (typeof entry === "number" && place === undefined) continue;
      const node = typeof entry === "number" ? unchanged(entry) : yield this.node(entry);
      if (place !== undefined) changes.push({ kind: node.kind === "diff" ? "move" : "insert", before: place, node });
      else addEdit(changes, node);
    }
  }

  private compareTexts(match: Match, field: FieldPlan, before: Before, changes: Change[]): void {
    const entries = match.children.get(field.property) ?? [];
    const manual = this.baseline.origins.formattingAt(match.element)?.manual;
    const list = manual?.element.children ?? before.get(field.property);
    const [old, now] = [textsAround(Array.isArray(list) ? list : []), textsAround(entries)];
    const isRearranged = changes.some(({ kind }) => kind === "insert" || kind === "move" || kind === "remove");
    if (!isRearranged && Array.isArray(list) && old.every((text, index) => text === now[index])) return;
    const [hadText, hasText] = [old, now].map((texts) => texts.some((text) => text !== ""));
    if (match.tree && !hadText && !hasText) return;
    // In a tree, the line break inside an empty element is no reason to take its first children for mixed content.
    const wasEmpty = !hadText || (old.length === 1 && isIndentation([old[0], ""]));
    const optional = match.tree !== undefined && wasEmpty && now.length > 1 && isIndentation(now);
    changes.push({ kind: "texts", values: now, optional });
  }

  private rejectFor(entry: Match | number, elements: readonly number[]): number | undefined {
    const own = typeof entry === "number" ? entry : entry.element;
    return elements.includes(own) ? own : elements.find((element) => this.baseline.origins.roles[element] === "reject");
  }

  /** A repetition goes when the value that it repeats does, or it would be read in that one's place. */
  private keepsSurplus(field: FieldPlan, value: unknown, element: number): boolean {
    const { entry } = field.definition;
    if (!entry) return value !== undefined;
    const key = (this.baseline.origins.owners[element] as Bag)[entry.key];
    return key === undefined || (value instanceof Map && value.has(key));
  }

  /** The file's own order of properties is kept. One that it lacks goes after those that the mapping puts first. */
  private placeForNew({ item, element }: Match, field: FieldPlan): number {
    const { origins } = this.baseline;
    const children = origins.outline.children(element);
    const isEarlier = (child: number): boolean => {
      const other = origins.slots[child] && item.plan.fields.get(origins.propertyOf(child) as string);
      return other !== undefined && other.rank < field.rank;
    };
    return children[children.findLastIndex(isEarlier) + 1] ?? NONE;
  }

  private removal(element: number): Change {
    return { kind: "remove", element, moved: this.matched.evidence[element] !== Evidence.none };
  }
}
