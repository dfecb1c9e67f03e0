import { XSI_URI } from "../../xmlio/namespaces.js";
import type { XmlName } from "../../xmlio/write/xml-name.js";
import type { Constructor, ElementType, FieldDefinition, ObjectCheck, ObjectDefinition, Variants } from "../model.js";
import { type Bag, FieldPlan, Member, type Slot, tagsOf } from "./field-plan.js";
import { fieldsOf, lineageOf, mappingError } from "./inheritance.js";
import type { Mapping } from "./mapping.js";

export interface VariantsPlan {
  readonly attribute: XmlName;
  /** Whether the attribute is `xsi:type`, whose value is a qualified name. */
  readonly qualified: boolean;
  readonly members: Member[];
  readonly byLabel: Map<string, Member>;
  readonly fallback: Member | undefined;
}

/** Makes plain objects. With a constructor of their own, the engine gives them just the room that their type needs. */
function plainConstructor(): new () => Bag {
  function Plain(): void {}
  Plain.prototype = Object.prototype;
  return Plain as unknown as new () => Bag;
}

/** Sets of fields are small integers, which have this many bits. */
const BITS = 30;

/** A type, compiled into the tables that reading and writing need. */
export class Plan {
  readonly fields = new Map<string, FieldPlan>();
  readonly attributes: FieldPlan[] = [];
  readonly attributeByName = new Map<string, FieldPlan>();
  readonly anyAttributes: FieldPlan | undefined;
  /** The fields that are child elements, in the order in which they are written. */
  readonly children: FieldPlan[] = [];
  readonly slotByName = new Map<string, Slot>();
  readonly wildcards: Slot[] = [];
  readonly text: FieldPlan | undefined;
  readonly mixed: FieldPlan | undefined;
  readonly lookups: FieldPlan[] = [];
  readonly collections: FieldPlan[] = [];
  /** The fields whose absence means something: a default, an error, or a count to check. */
  readonly watched: FieldPlan[] = [];
  readonly key: FieldPlan | undefined;
  readonly variants: VariantsPlan | undefined;
  /** Whether the element's value is its property `value`, and not the whole object. */
  readonly transparent: boolean;
  /** Whether it is nothing but a text. */
  readonly simple: boolean;
  /** Whether it is read as a plain tree first. */
  readonly tree: boolean;
  readonly hasMaps: boolean;
  readonly lineage: ObjectDefinition[] = [];
  readonly class: Constructor | undefined;
  readonly args: readonly string[] = [];
  readonly register: string | undefined;
  readonly scope: boolean = false;
  readonly ordered: boolean = false;
  readonly checks: readonly ObjectCheck[] = [];
  readonly name: string | undefined;
  readonly Bag = plainConstructor();

  constructor(
    mapping: Mapping,
    readonly type: ElementType,
  ) {
    this.simple = type.kind === "codec" || type.kind === "reference";
    this.tree = type.kind === "any" || type.kind === "manual";
    this.transparent = type.kind !== "object";
    if (type.kind === "choice") mappingError("A choice names elements, so it can only be the type of a field.");
    if (type.kind === "variants") this.variants = compileVariants(mapping, type);
    if (type.kind === "manual") this.class = type.handlers.class;
    if (type.kind === "object") {
      this.lineage = lineageOf(type);
      this.class = type.class;
      this.args = type.args ?? [];
      this.register = this.lineage.findLast((owner) => owner.register !== undefined)?.register;
      this.scope = this.lineage.some((owner) => owner.scope);
      this.ordered = this.lineage.findLast((owner) => owner.ordered !== undefined)?.ordered ?? false;
      this.checks = this.lineage.flatMap((owner) => owner.checks ?? []);
      this.name = type.name;
    }
    for (const [property, definition] of this.definitions(mapping)) {
      const field = new FieldPlan(mapping, property, definition);
      this.add(field);
      if (definition.key) this.key = field;
      if (field.kind === "anyAttributes") this.anyAttributes = field;
      if (field.kind === "mixed") this.mixed = field;
      if (field.kind === "text") this.text = this.text ? this.fail("has two text fields") : field;
    }
    this.hasMaps = this.collections.some((field) => field.kind === "map");
    if (this.mixed && (this.text || this.children.length > 1))
      this.fail("has mixed content, which must hold all its text and elements");
    for (const property of this.args) {
      const field =
        this.fields.get(property) ?? this.fail(`passes "${property}" to its constructor, but has no such property`);
      if (field.reference)
        this.fail(`passes the reference "${property}" to its constructor, before it can be resolved`);
    }
  }

  private definitions(mapping: Mapping): Iterable<[string, FieldDefinition]> {
    const { type } = this;
    if (this.simple) return [["value", { kind: "text", type, required: true }]];
    if (type.kind === "wrapper") return fieldsOf(type as unknown as ObjectDefinition);
    if (type.kind !== "object") return [];
    const fields = [...fieldsOf(type, mapping.options.extensions)];
    if (!type.leading) return fields;
    const own = type.fields();
    const order = ([property, { kind }]: [string, FieldDefinition]): number =>
      kind === "attribute" ? 0 : Object.hasOwn(own, property) ? 1 : 2;
    return fields.sort((a, b) => order(a) - order(b));
  }

  private add(field: FieldPlan): void {
    const { definition, name } = field;
    this.fields.set(field.property, field);
    if (field.kind === "lookup") this.lookups.push(field);
    if (field.repeated) this.collections.push(field);
    const counted = definition.min !== undefined || definition.max !== undefined;
    if (definition.required || definition.default !== undefined || counted) {
      if (this.watched.length < BITS) field.bit = 1 << this.watched.length;
      this.watched.push(field);
    }
    if (name) {
      field.next = this.attributeByName.get(name.local);
      for (let other = field.next; other; other = other.next)
        if (other.name?.uri === name.uri) this.fail(`maps the attribute "${name.qualified}" twice`);
      this.attributeByName.set(name.local, field);
      this.attributes.push(field);
    }
    if (field.slots.length > 0) field.rank = this.children.push(field) - 1;
    for (const slot of field.slots) {
      if (!slot.name) {
        this.wildcards.push(slot);
        continue;
      }
      slot.next = this.slotByName.get(slot.name.local);
      for (let other = slot.next; other; other = other.next)
        if (other.uri === slot.uri) this.fail(`maps the element <${slot.label}> twice`);
      this.slotByName.set(slot.name.local, slot);
    }
  }

  private fail(what: string): never {
    const title = this.name ?? this.class?.name ?? `with the fields ${[...this.fields.keys()].join(", ")}`;
    mappingError(`The type ${title} ${what}.`);
  }
}

function compileVariants(mapping: Mapping, type: Variants): VariantsPlan {
  const attribute = mapping.nameOf(type.attribute, true);
  const qualified = attribute.uri === XSI_URI;
  const members = tagsOf(type.members()).map(
    ([label, member, tag]) =>
      new Member(mapping, member, label, tag, qualified ? mapping.nameOf(label, false) : undefined),
  );
  const fallback = type.fallback && new Member(mapping, type.fallback(), "", undefined, undefined);
  return { attribute, qualified, members, byLabel: new Map(members.map((member) => [member.label, member])), fallback };
}
