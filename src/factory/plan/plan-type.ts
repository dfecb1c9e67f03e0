import { XSI_URI } from "../../xmlio/namespaces.js";
import type { XmlName } from "../../xmlio/write/xml-name.js";
import { isQName } from "../codecs/qname.js";
import { fieldsOf, lineageOf, mappingError } from "../mapping/inheritance.js";
import type { ElementType, Extension, FieldDefinition, ObjectDefinition, Variants } from "../mapping/model.js";
import { type Bag, classOf, FieldPlan, Member, type Plan, type Planner, tagsOf, type VariantsPlan } from "./plan.js";

/** Makes plain objects. With a constructor of their own, the engine gives them just the room that their type needs. */
function plainConstructor(): new () => Bag {
  function Plain(): void {}
  Plain.prototype = Object.prototype;
  return Plain as unknown as new () => Bag;
}

/** Sets of fields are small integers, which have this many bits. */
const BITS = 30;

/** Makes the tables of a type, and refuses a type that contradicts itself. */
export function planType(mapping: Planner, type: ElementType, extensions: readonly Extension[] | undefined): Plan {
  if (type.kind === "choice") mappingError("A choice names elements, so it can only be the type of a field.");
  const object = type.kind === "object" ? type : undefined;
  const lineage = object ? lineageOf(object) : [];
  const all = fieldDefinitions(type, extensions).map(([property, field]) => new FieldPlan(mapping, property, field));
  const ofKind = (kind: FieldDefinition["kind"]): FieldPlan[] => all.filter((field) => field.kind === kind);
  const refuse = (what: string): never => {
    const title = object?.name ?? object?.class?.name ?? `with the fields ${all.map((f) => f.property).join(", ")}`;
    return mappingError(`The type ${title} ${what}.`);
  };
  const children = all.filter((field) => field.slots.length > 0);
  const slots = children.flatMap((field) => field.slots);
  const key = all.findLast((field) => field.definition.key);
  const plan: Plan = {
    type,
    fields: new Map(all.map((field) => [field.property, field])),
    attributes: ofKind("attribute"),
    attributeByName: indexByName(ofKind("attribute"), ({ name }) =>
      refuse(`maps the attribute "${name?.qualified}" twice`),
    ),
    anyAttributes: ofKind("anyAttributes").at(-1),
    children,
    slotByName: indexByName(slots, ({ label }) => refuse(`maps the element <${label}> twice`)),
    wildcards: slots.filter((slot) => !slot.name),
    text: ofKind("text").length > 1 ? refuse("has two text fields") : ofKind("text")[0],
    mixed: ofKind("mixed")[0],
    lookups: ofKind("lookup"),
    collections: all.filter((field) => field.repeated),
    watched: all.filter(
      ({ hasDefault, repeated, min, max }) => hasDefault || min > 0 || (repeated && Number.isFinite(max)),
    ),
    key,
    keyRule: key?.definition.key,
    variants: type.kind === "variants" ? planVariants(mapping, type) : undefined,
    transparent: !object,
    simple: type.kind === "codec" || type.kind === "reference",
    tree: type.kind === "any" || type.kind === "manual",
    hasMaps: all.some(({ kind, definition }) => kind === "map" || definition.asSet),
    hasPaths: all.some((field) => field.reference?.paths),
    lineage,
    class: classOf(type),
    args: object?.args ?? [],
    construct: object?.construct as Plan["construct"],
    register: lineage.findLast((owner) => owner.register !== undefined)?.register,
    scope: lineage.some((owner) => owner.scope),
    ordered: lineage.findLast((owner) => owner.ordered !== undefined)?.ordered ?? false,
    spills: lineage.some((owner) => owner.spills),
    prefixed: all.filter(({ codec }) => codec?.prefixes && !isQName(codec)),
    checks: lineage.flatMap((owner) => owner.checks ?? []),
    name: object?.name,
    readTable: undefined,
    writeTable: undefined,
    Bag: plainConstructor(),
  };
  for (const [rank, field] of children.entries()) field.rank = rank;
  for (const [index, field] of plan.watched.slice(0, BITS).entries()) field.bit = 1 << index;
  if (plan.mixed && (plan.text || children.length > 1))
    refuse("has mixed content, which must hold all its text and elements");
  for (const property of plan.args) {
    const field =
      plan.fields.get(property) ?? refuse(`passes "${property}" to its constructor, but has no such property`);
    if (field.reference) refuse(`passes the reference "${property}" to its constructor, before it can be resolved`);
  }
  return plan;
}

function fieldDefinitions(type: ElementType, extensions?: readonly Extension[]): [string, FieldDefinition][] {
  if (type.kind === "codec" || type.kind === "reference") return [["value", { kind: "text", type, required: true }]];
  if (type.kind === "wrapper") return [...fieldsOf(type as unknown as ObjectDefinition)];
  if (type.kind !== "object") return [];
  const fields = [...fieldsOf(type, extensions)];
  if (!type.leading) return fields;
  const own = type.fields();
  const order = ([property, { kind }]: [string, FieldDefinition]): number =>
    kind === "attribute" ? 0 : Object.hasOwn(own, property) ? 1 : 2;
  return fields.sort((a, b) => order(a) - order(b));
}

/** A field or a slot. Those with one local name in several namespaces are linked through `next`. */
type Named<T> = { name: XmlName | undefined; uri?: string; next: T | undefined };

function indexByName<T extends Named<T>>(all: T[], refuseRepeated: (repeated: T) => never): Map<string, T> {
  const byName = new Map<string, T>();
  for (const each of all) {
    if (!each.name) continue;
    each.next = byName.get(each.name.local);
    for (let other = each.next; other; other = other.next)
      if ((other.uri ?? other.name?.uri) === (each.uri ?? each.name.uri)) refuseRepeated(each);
    byName.set(each.name.local, each);
  }
  return byName;
}

function planVariants(mapping: Planner, type: Variants): VariantsPlan {
  const attribute = mapping.nameOf(type.attribute, true);
  const qualified = attribute.uri === XSI_URI;
  const members = tagsOf(type.members()).map(
    ([label, member, tag]) =>
      new Member(mapping, member, label, tag, qualified ? mapping.nameOf(label, false) : undefined),
  );
  const fallback = type.fallback && new Member(mapping, type.fallback(), "", undefined, undefined);
  return { attribute, qualified, members, byLabel: new Map(members.map((member) => [member.label, member])), fallback };
}
