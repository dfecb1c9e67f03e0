import { renamedAttributes } from "../../../xmlio/edit/renamed-attributes.js";
import { declaredPrefix } from "../../../xmlio/namespaces.js";
import { getOwn } from "../../../xmlio/own-property.js";
import type { XmlElement } from "../../../xmlio/tree.js";
import { attributeName } from "../../../xmlio/write/sink.js";
import { type XmlName, xmlName } from "../../../xmlio/write/xml-name.js";
import type { Formatting } from "../../plan/formatting.js";
import type { Item } from "../../plan/item.js";
import { placing } from "../../plan/path.js";
import { counterpartIn, type FieldPlan, type Plan } from "../../plan/plan.js";
import { isImplied } from "../../plan/rules.js";
import { type Elements, NIL } from "../../write/elements.js";
import { type Baseline, oldKeyOf } from "../baseline.js";
import { isShown, type Match } from "../match/match.js";
import { type Before, isUnchanged } from "../snapshot.js";
import { checkValue } from "./builder.js";
import type { Change, Value } from "./changes.js";

type Attributes = Record<string, string> | undefined;

/** Compares the name, the attributes and the text of one element with those of the value that stands for it. */
export class ValueComparison {
  readonly changes: Change[] = [];
  private readonly item: Item;
  private readonly element: number;
  private readonly oldPlan: Plan | undefined;
  /** The formatting of the object that was read, which a copy may lack. */
  private readonly formatting: Formatting | undefined;

  constructor(
    private readonly baseline: Baseline,
    private readonly elements: Elements,
    private readonly match: Match,
    private readonly before: Before,
  ) {
    const { origins } = baseline;
    this.item = match.item;
    this.element = match.element;
    this.oldPlan = origins.planOf(match.element);
    this.formatting = origins.formattingAt(match.element);
  }

  run(): Change[] {
    const { item, match, formatting } = this;
    if (item.plan.type.kind === "any") this.compareTree(item.object as unknown as XmlElement);
    else {
      this.compareType();
      if (match.tree)
        this.compareRecords(formatting?.manual?.element.attributes, match.tree.attributes, match.tree.prefixes);
      else this.compareFields();
    }
    return this.changes;
  }

  private compareTree({ name, namespace, attributes, prefixes }: XmlElement): void {
    const { before, changes } = this;
    this.compareRecords(before.get("attributes") as Attributes, attributes, prefixes);
    const hasMoved = namespace !== undefined && namespace !== before.get("namespace");
    if (name !== before.get("name") || hasMoved || changes.some(({ kind }) => kind === "declaration"))
      changes.push({ kind: "rename", name: xmlName(name, namespace) });
  }

  /** The name, and the attributes that choose a variant or say nil. */
  private compareType(): void {
    const { item, element, changes, elements } = this;
    const { origins } = this.baseline;
    const [oldSlot, oldMember] = [origins.slots[element], origins.members[element]];
    const name = item.slot.name as XmlName;
    if (name.local !== oldSlot?.name?.local || item.slot.uri !== oldSlot.uri)
      changes.push({ kind: "rename", name: elements.versioned(name) });
    const [old, now] = [oldSlot, item.slot].map((slot) => slot?.plan.variants?.attribute);
    const isSameAttribute = old?.qualified === now?.qualified;
    if (old && !isSameAttribute) changes.push({ kind: "attribute", name: old, value: undefined });
    if (now && !(isSameAttribute && oldMember?.label === item.variant?.label))
      changes.push({ kind: "attribute", name: now, value: elements.selectorOf(item) });
    if (item.nil !== origins.nils.has(element))
      changes.push({ kind: "attribute", name: NIL, value: item.nil ? "true" : undefined });
  }

  private compareFields(): void {
    const { item, oldPlan, before, changes } = this;
    const { plan, slot } = item;
    if (item.nil && !item.isNilObject && this.baseline.origins.nils.has(this.element)) return;
    for (const field of oldPlan && oldPlan !== plan ? oldPlan.attributes : []) {
      if (!counterpartIn(plan, field) && before.get(field.property) !== undefined)
        changes.push({ kind: "attribute", name: field.name as XmlName, value: undefined });
    }
    for (const field of plan.attributes) if (isShown(slot, plan, field)) this.compareField(field);
    if (plan.text && isShown(slot, plan, plan.text)) this.compareField(plan.text);
    const oldText = oldPlan?.text ?? oldPlan?.mixed;
    if (oldText && !plan.text && !plan.mixed && before.get(oldText.property) !== undefined)
      changes.push({ kind: "text", value: "" });
    if (!plan.anyAttributes || isShown(slot, plan, plan.anyAttributes)) this.compareOthers();
  }

  private compareField(field: FieldPlan): void {
    const { item, before, changes } = this;
    const old = counterpartIn(this.oldPlan, field);
    const value = item.nil && !(item.isNilObject && field.name) ? undefined : field.get(item.object);
    if (old === field && !field.reference && isUnchanged(before, item.plan, field, value)) return;
    const oldValue = old && before.get(old.property);
    const text = placing(item, field, () => checkValue(this.elements.serialize(item, field, value, this.formatting)));
    const wasRejected = item.plan.simple && this.baseline.origins.roles[this.element] === "reject";
    if (text === undefined && oldValue === undefined && !wasRejected) return;
    if (old?.reference && oldValue !== undefined && this.saysAsBefore(old, oldValue, value, text)) return;
    // A key that is given as a string is written just so, and not with the padding that the file had.
    const edit = { value: text, field: field.reference && typeof value === "string" ? undefined : field };
    const implied = old !== field && isImplied(field, value);
    if (field.kind === "text") changes.push({ kind: "text", ...edit, value: text ?? "" });
    else changes.push({ kind: "attribute", name: this.elements.nameOf(field), ...edit, implied });
  }

  /** Whether a reference is written as it was. The file's padding and prefix are no difference. */
  private saysAsBefore(old: FieldPlan, oldValue: unknown, target: unknown, text: Value | undefined): boolean {
    const keys = [oldValue].flat().map((each) => oldKeyOf(this.baseline, each));
    const lexical = this.formatting?.referenceTexts?.get(old.property);
    return text === (lexical ?? keys.join(" ")) || (typeof target === "object" && text === lexical?.trim());
  }

  private compareOthers(): void {
    const { item, oldPlan, before } = this;
    const field = item.plan.anyAttributes;
    const old = oldPlan?.anyAttributes && (before.get(oldPlan.anyAttributes.property) as Attributes);
    const now = field?.get(item.object) as Attributes;
    if (!old && !now) return;
    placing(item, field, () => this.compareRecords(old, now, this.elements.prefixesOf(now ?? {}, this.formatting)));
  }

  /** Compares attributes that go by their names as written. */
  private compareRecords(old: Attributes, now: Attributes, prefixes: Attributes): void {
    const renames = renamedAttributes(now);
    for (const qualified of new Set([...Object.keys(old ?? {}), ...Object.keys(now ?? {})])) {
      const newName = renames?.newNameOf(qualified, old);
      const value = getOwn(now, newName ?? qualified);
      if ((value === getOwn(old, qualified) && !newName) || renames?.isNewName(qualified, old)) continue;
      const [name, renamed] = [qualified, newName].map((each) => (each ? attributeName(each, prefixes) : undefined));
      if (name) this.changes.push({ kind: "attribute", name, renamed, value: checkValue(value) });
      else
        this.changes.push({ kind: "declaration", prefix: declaredPrefix(qualified) as string, uri: checkValue(value) });
    }
  }
}
