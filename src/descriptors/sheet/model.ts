import { PropbindError } from "../../errors/index.js";
import { alternatives } from "../../errors/wording.js";
import type { Document, EditRule, Mapper } from "../../factory/index.js";
import type { Constructor, FieldDefinition, FieldPlan, Item } from "../../factory/internal.js";
import { unwrapped, valueField } from "../../factory/internal.js";
import { getMember, isContainer, isPlainObject, keysOf } from "../../iterators/members.js";
import { findMatches, onlyMatch } from "../../iterators/path.js";
import { extendPath, parsePath } from "../../iterators/path-syntax.js";
import { isElement } from "../../xmlio/tree.js";
import { deriveProperty } from "../derive.js";
import { type ObjectDescriptor, type PropertyDescriptor, propertyKey } from "../descriptor.js";
import type { Editors } from "../editors.js";
import type { DescriptorManager } from "../manager.js";
import { leafOf, ModelView } from "../model-view.js";
import type { Validator } from "./protocol.js";
import { treeProperties } from "./tree-properties.js";

export interface SheetSettings {
  descriptors: DescriptorManager;
  /** Undefined for objects that were not opened as one. */
  document: Document | undefined;
  mapper: Mapper | undefined;
  rules: readonly EditRule[];
  compact: boolean;
  keySuffix: string;
  editors: Editors;
  validators: Readonly<Record<string, Validator>>;
}

/** An object with its description. */
export interface Node {
  object: object;
  path: string;
  descriptor: ObjectDescriptor | null;
  /** Undefined if it has no mapping. */
  item: Item | undefined;
  /** Whether it lies in a read-only property. */
  readOnly: boolean;
  /** Whether it is a free-form element, in a compact sheet. */
  isTree: boolean;
}

/** A place that holds a value: a property, or an item of a collection. */
export interface Cell {
  node: Node;
  property: PropertyDescriptor;
  holder: object;
  key: string | number;
  path: string;
  value: unknown;
  isItem: boolean;
  field: FieldPlan | undefined;
  definition: FieldDefinition | undefined;
  /** The field that says how often it may occur. For a list in a wrapper element, it is that of the items. */
  counted?: FieldPlan;
  /** What converts its simple values, if it is mapped. */
  leaf: FieldPlan | undefined;
}

export function isCollection({ isItem, property }: Cell): boolean {
  return !isItem && property.collection !== null;
}

export function isReadOnly({ node, property }: Cell): boolean {
  return node.readOnly || property.readOnly;
}

/** A comment or an instruction in a free-form element. It stays, and gets no row. */
function isCommentOrPi(value: unknown, { node }: Cell): boolean {
  return node.isTree && typeof value !== "string" && !isElement(value);
}

/** The model as descriptors show it, at one moment. It is made anew after each change. */
export class SheetModel {
  private cachedView: ModelView | undefined;

  constructor(
    readonly root: object,
    readonly settings: SheetSettings,
  ) {}

  /** Undefined without a mapping. */
  get view(): ModelView | undefined {
    const { mapper } = this.settings;
    this.cachedView ??= mapper && new ModelView(mapper.mapping, this.root);
    return this.cachedView;
  }

  /** `declared` is the type that its property names, which is all there is to go by for a plain object with no mapping. */
  node(object: object, path: string, declared?: string | null, readOnly = false): Node {
    const item = this.view?.itemOf(object);
    const resolver = this.settings.descriptors.resolver(this.settings.mapper?.mapping.options.extensions);
    const ctor = isPlainObject(object) ? undefined : (Object.getPrototypeOf(object).constructor as Constructor);
    const type =
      item?.plan.type.kind === "object"
        ? resolver.graph.nodeOf(item.plan.type)
        : ((ctor && resolver.graph.nodeOf(ctor)) ?? (declared ? resolver.graph.nodeOf(declared) : undefined));
    const isTree = this.settings.compact && !type && isElement(object);
    return { object, path, descriptor: type ? resolver.find(type) : null, item, readOnly, isTree };
  }

  /** The object in a cell, unless it holds a simple value, a collection or a reference. */
  nodeIn(cell: Cell): Node | undefined {
    const { value, property, leaf, path } = cell;
    if (!isContainer(value) || isCollection(cell) || leaf || (property.editor && !cell.field)) return undefined;
    const node = this.node(
      value,
      path,
      cell.isItem ? property.collection?.typeClass : property.complexPropertyType,
      isReadOnly(cell),
    );
    if (node.isTree) return node;
    return node.item?.plan.type.kind === "any" || !(node.descriptor || node.item) ? undefined : node;
  }

  cells(node: Node): Cell[] {
    const { object, item, descriptor } = node;
    const place = (key: string) => ({
      node,
      holder: object,
      key,
      path: extendPath(node.path, key),
      value: getMember(object, key),
      isItem: false,
    });
    if (node.isTree)
      return treeProperties().map(({ key, ...about }) => ({
        ...place(key),
        ...about,
        field: undefined,
        leaf: undefined,
      }));
    const fields = item?.plan.fields;
    const known = fields ? [...fields.keys()] : keysOf(object).map(String);
    // The box around a simple member of a choice has no type of its own.
    const properties =
      descriptor?.properties ??
      [...(fields?.values() ?? [])].map((field) => deriveProperty(field.property, field.definition));
    return properties.map((property) => {
      const key = propertyKey(property.name, known);
      const field = fields?.get(key);
      const definition = field && valueField(field.definition);
      const entryValue = definition?.entry?.value;
      const inner = field && unwrapped(field);
      const source = entryValue === undefined ? inner : inner?.slots[0].plan.fields.get(entryValue);
      const leaf = source && source.kind !== "mixed" ? leafOf(source) : undefined;
      return { ...place(key), property, field, definition, leaf, counted: inner };
    });
  }

  itemCell(cell: Cell, key: string | number): Cell {
    const holder = cell.value as object;
    return { ...cell, holder, key, path: extendPath(cell.path, key), value: getMember(holder, key), isItem: true };
  }

  itemKeys(cell: Cell): (string | number)[] {
    return isCollection(cell) && isContainer(cell.value)
      ? keysOf(cell.value).filter((key) => !isCommentOrPi(getMember(cell.value as object, key), cell))
      : [];
  }

  /** What a path leads to. Only described properties can be reached. */
  resolve(path: string): { cell: Cell | undefined; node: Node | undefined } {
    let node: Node | undefined = this.node(this.root, "");
    let cell: Cell | undefined;
    for (const step of parsePath(onlyMatch(findMatches(this.root, path, true), path).path)) {
      const key = step.kind === "index" ? step.index : (step as { key: string }).key;
      if (cell && isCollection(cell)) cell = this.itemCell(cell, key);
      else {
        const cells: Cell[] = node ? this.cells(node) : [];
        cell = cells.find((each) => each.key === key);
        if (!cell)
          throw new PropbindError(
            "unknown-property",
            `No property "${key}" is described here.${alternatives(
              String(key),
              cells.map((each) => String(each.key)),
            )}`,
            { path },
          );
      }
      node = this.nodeIn(cell);
    }
    return { cell, node };
  }
}
