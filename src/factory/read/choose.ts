import { alternatives, listOf, nearMisses, quote } from "../../errors/wording.js";
import type { Attribute, Name, StartTag } from "../../xmlio/events.js";
import { localOf, prefixOf, XSI_URI } from "../../xmlio/namespaces.js";
import type { Refusal } from "../plan/formatting.js";
import type { Bag, FieldPlan, Member, Plan, Slot, VariantsPlan } from "../plan/plan.js";
import { describeField } from "../plan/rules.js";
import { slotNamed } from "../plan/select.js";
import type { Context } from "./context.js";
import type { Frame } from "./frame.js";

/** The type that a start tag has chosen, and the attributes that chose it. */
export interface Selection {
  slot: Slot;
  /** The variant, or else the slot. */
  member: Member;
  selector: Attribute | undefined;
  nil: Attribute | undefined;
}

export function childSlot(context: Context, parent: Frame, tag: StartTag): Slot | undefined {
  const uri = context.canonical(tag.uri, tag.name.prefix);
  let slot = parent.plan.slotByName.get(tag.name.local);
  while (slot && slot.uri !== uri) slot = slot.next;
  if (slot && !parent.plan.spills) return slot;
  const isForeign = tag.uri !== "" && tag.uri !== parent.uri;
  const wildcards = parent.plan.wildcards.filter(({ label }) => label === "*" || isForeign);
  if (!slot) return wildcards[0] ?? unnamedSlot(context, parent.plan, tag);
  const { field } = slot;
  return wildcards.find((wildcard) => spillsInto(wildcard.field, field, parent)) ?? slot;
}

/** The slot for an element whose name is that of no field. */
function unnamedSlot(context: Context, { children }: Plan, tag: StartTag): Slot | undefined {
  for (const { definition, property, standIn, otherwise } of tag.uri === context.mapping.prefixes[""] ? children : []) {
    if (otherwise) return otherwise;
    const { name, attribute = "" } = definition.standIn ?? {};
    if (name === tag.name.local && findAttribute(context, tag, attribute, "")?.value === property) return standIn;
  }
  return undefined;
}

/** Whether an element with the name of `named` belongs to a wildcard, since that field is full, past or not yet due. */
function spillsInto(wildcard: FieldPlan, named: FieldPlan, frame: Frame): boolean {
  const { rank, plan } = frame;
  const isFull = (field: FieldPlan): boolean => frame.countOf(field) >= field.max;
  const lacksSome = (field: FieldPlan): boolean => frame.countOf(field) < field.min;
  if (wildcard === named || wildcard.rank < rank || isFull(wildcard)) return false;
  return isFull(named) || named.rank < rank || plan.children.slice(wildcard.rank, named.rank).some(lacksSome);
}

export function describeName(local: string, uri: string | undefined): string {
  return `<${local}> ${uri ? `in the namespace ${uri}` : "in no namespace"}`;
}

export function rootSlot(context: Context, tag: StartTag): Slot {
  const { slots } = context.root;
  const slot = slotNamed(context.root, tag.name.local, context.canonical(tag.uri, tag.name.prefix));
  if (slot) return slot;
  const sameName =
    slots.find(({ name }) => name?.local === tag.name.local) ?? (slots.length === 1 ? slots[0] : undefined);
  const expected = sameName
    ? describeName(sameName.name?.local ?? "", sameName.name?.uri)
    : `one of ${listOf(slots.map(({ label }) => label))}`;
  const found = describeName(tag.name.local, tag.uri);
  return context.fail("wrong-root", `The root element is ${found}, but it should be ${expected}.`, tag.start);
}

export function unknownElement(parent: Frame, { name, uri }: StartTag): string {
  const { plan } = parent;
  const sameName = plan.slotByName.get(name.local);
  let hint = uri === parent.uri ? nearMisses(name.local, plan.slotByName.keys()) : "";
  if (sameName) hint = ` It takes ${describeName(name.local, sameName.name?.uri)}.`;
  return `<${parent.name.qualified}> has no element <${name.qualified}>.${hint}`;
}

function findAttribute(context: Context, tag: StartTag, local: string, uri: string | undefined): Attribute | undefined {
  for (let i = 0; i < tag.count; i++) {
    const attribute = tag.attributes[i];
    if (attribute.name.local !== local) continue;
    if ((attribute.uri === "" ? "" : context.canonical(attribute.uri, attribute.name.prefix)) === uri) return attribute;
  }
  return undefined;
}

function nilAttribute(context: Context, tag: StartTag): Attribute | undefined {
  const attribute = findAttribute(context, tag, "nil", XSI_URI);
  return attribute && /^\s*(true|1)\s*$/.test(attribute.value) ? attribute : undefined;
}

/** The variant that an attribute selects, as `type="circle"` does in an element of this name. */
export function variantOf(context: Context, variants: VariantsPlan, element: Name, value?: string): Member | undefined {
  const { byLabel, members } = variants;
  if (value === undefined) return variants.fallback;
  const text = value.trim();
  if (!variants.qualified) return byLabel.get(value) ?? byLabel.get(text);
  const [prefix, local] = [prefixOf(text), localOf(text)];
  const inNamespaceOf = (bound: string): Member | undefined => {
    const uri = context.scope.lookup(bound);
    const canonical = uri === undefined ? uri : context.canonical(uri, bound);
    return members.find(({ name }) => name?.local === local && name.uri === canonical);
  };
  // Some tools leave out the prefix of a type in the element's own namespace.
  return inNamespaceOf(prefix) ?? (context.scope.lookup(prefix) === "" ? inNamespaceOf(element.prefix) : undefined);
}

function unknownVariant({ attribute, byLabel }: VariantsPlan, { qualified }: Name, value: string | undefined): string {
  const labels = [...byLabel.keys()];
  if (value === undefined)
    return `<${qualified}> needs the attribute "${attribute.qualified}", with one of ${listOf(labels)}.`;
  const hint = nearMisses(value.trim(), labels) + alternatives("", labels);
  return `${quote(value.trim())} is no known ${attribute.qualified} of <${qualified}>.${hint}`;
}

/** The type of an element in a slot, or why the slot cannot take it. */
export function choose(context: Context, parent: Frame | undefined, slot: Slot, tag: StartTag): Selection | Refusal {
  const { field } = slot;
  const refuse = (code: Refusal["code"], message: string): Refusal => ({ field, code, message });
  if (parent && !field.repeated && field.get(parent.bag as Bag) !== undefined)
    return refuse("wrong-count", `<${parent.name.qualified}> takes only one ${describeField(field)}.`);
  const { variants } = slot.plan;
  const selector = variants && findAttribute(context, tag, variants.attribute.local, variants.attribute.uri);
  const member = variants ? variantOf(context, variants, tag.name, selector?.value) : slot;
  if (!member) return refuse("unknown-type", unknownVariant(variants as VariantsPlan, tag.name, selector?.value));
  const nil = tag.qualified && member.plan.type.kind !== "any" ? nilAttribute(context, tag) : undefined;
  if (nil && !slot.nullable) return refuse("invalid-value", `<${tag.name.qualified}> may not be nil.`);
  return { slot, member, selector, nil };
}
