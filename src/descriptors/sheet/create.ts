import type { Mapper } from "../../factory/index.js";
import type { Bag, Constructor, ElementType, ObjectDefinition, Plan } from "../../factory/internal.js";
import { alternativesOf, defineObject, type Item } from "../../factory/internal.js";
import { groupBy } from "../../iterators/group-by.js";
import { setMember } from "../../iterators/members.js";
import { labelOf } from "../derive.js";
import type { TypeNode } from "../type-graph.js";
import { freeKey } from "./keys.js";
import type { Cell, Node, SheetModel } from "./model.js";
import type { Choice } from "./protocol.js";

/** A kind of thing that can be added. Without `make`, it is a simple value, which is given as text. */
export interface Addable extends Choice {
  /** An object gets a free key, unless `withKey` is false. */
  make?(withKey?: boolean): unknown;
  /** Whether an edit gives it its tag and its text. */
  named?: true;
  /** For a mapped object: its type, the tags that choose that, and whether an attribute such as `xsi:type` would have to name it. */
  mapped?: { type: ObjectDefinition; tags: Record<string, string>; stem: string; byAttribute: boolean };
  /** Whether it is a free-form element. */
  isTree?: true;
}

const SIMPLE: Addable = { label: "Value", value: "" };

/** The nearest object at or around an item that is registered under a name. */
export function lookUp(start: Item | undefined, name: string | undefined): object | undefined {
  let owner = start;
  while (owner && owner.plan.register !== name) owner = owner.parent;
  return owner?.object;
}

/** An instance of a mapped class. Its own initial values stay where `values` has none, or where they must not `override`. */
export function instantiate(plan: Plan, values: Bag, override: boolean): object {
  if (plan.construct) return plan.construct({ ...values });
  const instance = Reflect.construct(
    plan.class as Constructor,
    plan.args.map((property) => values[property]),
  ) as Bag;
  for (const [property, value] of Object.entries(values))
    if (override || instance[property] === undefined || instance[property] === null)
      setMember(instance, property, value);
  return instance;
}

function makeMapped(
  model: SheetModel,
  cell: Cell,
  type: ObjectDefinition,
  tags: Record<string, string>,
  stem: string | undefined,
): object {
  const plan = (model.settings.mapper as Mapper).mapping.planOf(type);
  const values = defineObject<Record<string, unknown>>(type).create(type.class ? {} : tags);
  if (stem !== undefined && plan.key?.codec?.name === "string" && plan.key.definition.key?.unique)
    values[plan.key.property] = freeKey(model, stem.replace(/.*[.:]/, ""));
  for (const { property, definition } of plan.lookups) {
    const owner = lookUp(cell.node.item, definition.name);
    if (owner) values[property] = owner;
  }
  return type.class ? instantiate(plan, values, false) : values;
}

function mappedAddable(model: SheetModel, cell: Cell, type: ElementType, tags: Record<string, string>): Addable[] {
  const value = Object.values(tags).join(" ");
  if (type.kind === "object") {
    const { resolver } = model;
    const described =
      type.name === undefined ? undefined : resolver.find(resolver.graph.nodeOf(type) as TypeNode)?.displayName;
    const stem = tags.$type ?? tags.$element ?? cell.definition?.name ?? String(cell.key);
    const mapped = { type, tags, stem, byAttribute: tags.$type !== undefined };
    return [
      {
        label: described ?? labelOf(stem),
        value,
        mapped,
        make: (withKey = true) => makeMapped(model, cell, type, tags, withKey ? stem : undefined),
      },
    ];
  }
  if (type.kind === "any")
    return [
      {
        label: model.settings.compact ? "Element" : "XML",
        ...(model.settings.compact && { named: true as const }),
        value,
        isTree: true,
        make: () => ({
          name: tags.$element?.replace(/^[*#].*/, "") || cell.definition?.name?.replace(/^[*#].*/, "") || "element",
          attributes: {},
          children: [],
        }),
      },
    ];
  if (type.kind !== "codec" && type.kind !== "reference") return [];
  if (tags.$element === undefined) return [SIMPLE];
  return type.kind === "codec" && type.name === "string"
    ? [{ label: labelOf(value), value, make: () => ({ ...tags, value: "" }) }]
    : [];
}

/** What a collection or an absent complex property can be given, under every name. */
export function kindsOf(model: SheetModel, cell: Cell): Addable[] {
  const { definition, property, leaf } = cell;
  if (leaf || definition?.kind === "anyAttributes") return [SIMPLE];
  if (definition) {
    const members = definition.type
      ? alternativesOf(definition.type).flatMap(({ type, tags }) => mappedAddable(model, cell, type, tags))
      : [];
    if (cell.node.isTree) return [...members, { label: "Text", value: "#text" }];
    return definition.kind === "mixed" ? [{ ...SIMPLE, label: "Text" }, ...members] : members;
  }
  const declared = property.collection?.typeClass ?? property.complexPropertyType;
  const { descriptors, locale } = model.settings;
  const { types } = descriptors;
  const classes = types
    .names()
    .filter((name) => declared && types.classOf(name) && types.lineage(name).includes(declared));
  const label = (name: string): string =>
    (descriptors.getDescriptor(name)?.objectClass === name &&
      descriptors.getDescriptor(name, { locale })?.displayName) ||
    labelOf(name);
  if (classes.length > 0)
    return classes.map((name) => ({
      label: label(name),
      value: name,
      make: () => Reflect.construct(types.classOf(name) as new () => object, []),
    }));
  return declared && descriptors.getDescriptor(declared)
    ? [{ label: label(declared), value: declared, make: () => ({}) }]
    : [SIMPLE];
}

/** The same with each kind once, under its own element if it has one, and with a label of its own. */
export function addablesOf(model: SheetModel, cell: Cell): Addable[] {
  const kinds = kindsOf(model, cell);
  // A type needs no attribute to name it where it has an element, or where those that extend it have.
  const covered = new Set<ObjectDefinition>();
  for (const { mapped } of kinds.filter((kind) => !kind.mapped?.byAttribute))
    for (let type = mapped?.type; type; type = type.base) covered.add(type);
  const offered = kinds.filter(
    ({ mapped }) => !mapped?.byAttribute || (!covered.has(mapped.type) && covered.add(mapped.type)),
  );
  const byLabel = groupBy(offered, ({ label }) => label);
  return offered.map((kind) =>
    kind.mapped && byLabel.get(kind.label)?.length !== 1 ? { ...kind, label: labelOf(kind.mapped.stem) } : kind,
  );
}

/** The kind among `kinds` that an object is of. Of several with its type, it is the one with its tags. */
export function kindAmong(
  model: SheetModel,
  kinds: Addable[],
  { object, item, descriptor }: Node,
): Addable | undefined {
  if (!item) {
    const name = model.settings.descriptors.types.nameOf(object.constructor as Constructor) ?? descriptor?.objectClass;
    return kinds.find(({ value, make }) => make && value === name);
  }
  const same = kinds.filter(({ mapped }) => mapped?.type === item.plan.type);
  const hasTags = ({ mapped }: Addable): boolean =>
    (mapped?.tags.$element ?? item.slot.label) === item.slot.label &&
    (mapped?.tags.$type ?? "") === (item.variant?.label ?? "");
  return same.find(hasTags) ?? same[0];
}
