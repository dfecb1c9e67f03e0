import type { Mapper } from "../../factory/index.js";
import type { ElementType, ObjectDefinition } from "../../factory/internal.js";
import { alternativesOf, defineObject } from "../../factory/internal.js";
import { groupBy } from "../../iterators/group-by.js";
import { labelOf } from "../derive.js";
import type { TypeNode } from "../type-graph.js";
import type { Cell, SheetModel } from "./model.js";
import type { Choice } from "./protocol.js";

/** A kind of thing that can be added. Without `make`, it is a simple value, which is given as text. */
export interface Addable extends Choice {
  /** An object gets a free key, unless `withKey` is false. */
  make?(withKey?: boolean): unknown;
  /** Whether an edit gives it its tag and its text. */
  named?: true;
  /** For a mapped object: its type, and whether an attribute such as `xsi:type` would have to name that. */
  mapped?: { type: ObjectDefinition; stem: string; byAttribute: boolean };
}

const SIMPLE: Addable = { label: "Value", value: "" };

/** What the keys that one sheet makes end with, so that two people who both add a task do not get the same key. */
export function newKeySuffix(): string {
  return `_${Math.random().toString(36).slice(2, 8).padEnd(6, "0")}`;
}

/** A key that no object of the model has, such as `task1_k3f9x2`. */
export function freeKey({ view, settings }: SheetModel, stem: string): string {
  const suffix = stem.includes(settings.keySuffix) ? "" : settings.keySuffix;
  const taken = new Set(view?.items.map(({ plan, object }) => plan.key?.textOf(object)));
  let number = 1;
  while (taken.has(`${stem}${number}${suffix}`)) number++;
  return `${stem}${number}${suffix}`;
}

/** The nearest object around a cell that is registered under a name. */
function lookUp({ node }: Cell, name: string | undefined): object | undefined {
  let owner = node.item;
  while (owner && owner.plan.register !== name) owner = owner.parent;
  return owner?.object;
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
    const owner = lookUp(cell, definition.name);
    if (owner) values[property] = owner;
  }
  if (!type.class) return values;
  const args = plan.args.map((property) => values[property]);
  const instance = plan.construct ? plan.construct({ ...values }) : Reflect.construct(type.class, args);
  for (const [property, value] of plan.construct ? [] : Object.entries(values)) instance[property] ??= value;
  return instance;
}

function mappedAddable(model: SheetModel, cell: Cell, type: ElementType, tags: Record<string, string>): Addable[] {
  const value = Object.values(tags).join(" ");
  if (type.kind === "object") {
    const resolver = model.settings.descriptors.resolver(model.settings.mapper?.mapping.options.extensions);
    const described =
      type.name === undefined ? undefined : resolver.find(resolver.graph.nodeOf(type) as TypeNode)?.displayName;
    const stem = tags.$type ?? tags.$element ?? cell.definition?.name ?? String(cell.key);
    const mapped = { type, stem, byAttribute: tags.$type !== undefined };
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
  const { descriptors } = model.settings;
  const { types } = descriptors;
  const classes = types
    .names()
    .filter((name) => declared && types.classOf(name) && types.lineage(name).includes(declared));
  const label = (name: string): string =>
    (descriptors.getDescriptor(name)?.objectClass === name && descriptors.getDescriptor(name)?.displayName) ||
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
