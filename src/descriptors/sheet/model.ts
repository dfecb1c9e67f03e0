import { PropbindError } from "../../errors/index.js";
import { alternatives } from "../../errors/wording.js";
import type { Document, EditRule } from "../../factory/index.js";
import type { Constructor, FieldDefinition, FieldPlan, Item } from "../../factory/internal.js";
import { getMember, isContainer, isPlainObject, keysOf } from "../../iterators/members.js";
import { findMatches, onlyMatch } from "../../iterators/path.js";
import { extendPath, parsePath } from "../../iterators/path-syntax.js";
import { isElement } from "../../xmlio/tree.js";
import { type ConditionField, testCondition } from "../conditions.js";
import type { ObjectDescriptor, PropertyDescriptor } from "../descriptor.js";
import type { DescriptorManager } from "../manager.js";
import { ModelIndex } from "../model-index.js";
import type { Resolver } from "../resolver.js";
import { type CellLayout, layoutOf, TREE_LAYOUT } from "./layout.js";
import type { Messages } from "./messages.js";
import type { SheetOptions } from "./options.js";

export interface SheetSettings extends SheetOptions {
  descriptors: DescriptorManager;
  /** Undefined for objects that were not opened as one. */
  document: Document | undefined;
  rules: readonly EditRule[];
  keySuffix: string;
  /** The locale as files have it, and the translations of messages for it. */
  language: { locale: string; messages: Messages | undefined };
}

/** An object with its description. */
export interface Node {
  object: object;
  path: string;
  descriptor: ObjectDescriptor | null;
  /** Undefined if it has no mapping. */
  item: Item | undefined;
  /** The place that it was reached through. */
  cell: Cell | undefined;
  /** Whether it lies in a property that cannot be edited. */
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
  /** For an item: the cell of its collection. */
  collection: Cell | undefined;
  field: FieldPlan | undefined;
  definition: FieldDefinition | undefined;
  /** The field that says how often it may occur. For a list in a wrapper element, it is that of the items. */
  counted: FieldPlan | undefined;
  /** What converts its simple values, if it is mapped. */
  leaf: FieldPlan | undefined;
}

export function isCollection({ collection, property }: Cell): boolean {
  return !collection && property.collection !== null;
}

export function titleOfProperty({ property }: Pick<Cell, "property">): string {
  return property.displayName ?? property.name;
}

/** The properties that a condition can read. An object with no mapping has those that it holds, and those that are described. */
function namesIn({ item, object, descriptor }: Node): string[] {
  if (item) return [...item.plan.fields.keys()];
  return [...keysOf(object).map(String), ...layoutOf(descriptor, undefined, object).map(({ key }) => key)];
}

/** Whether a condition of a cell holds, or else what is wrong with the condition. */
export function conditionOf({ node, property }: Cell, field: ConditionField): boolean | string {
  if (property[field] === undefined) return true;
  return testCondition(property, field, namesIn(node), (name) => getMember(node.object, name));
}

/** A wrong condition hides nothing, so that no value is out of reach. */
export function isVisible(cell: Cell): boolean {
  return conditionOf(cell, "visibleIf") !== false;
}

export function isReadOnly(cell: Cell): boolean {
  return cell.node.readOnly || cell.property.readOnly || conditionOf(cell, "enabledIf") === false;
}

/** A comment or an instruction in a free-form element. It stays, and gets no row. */
function isCommentOrPi(value: unknown, { node }: Cell): boolean {
  return node.isTree && typeof value !== "string" && !isElement(value);
}

/** The path that a cell has now, though items have since entered or left the lists around it. */
export function currentPath(cell: Cell): string {
  const chain: Cell[] = [];
  for (let at: Cell | undefined = cell; at; at = at.collection ?? at.node.cell) chain.unshift(at);
  const keyOf = ({ holder, key, value }: Cell): string | number =>
    typeof key === "number" && getMember(holder, key) !== value ? [...(holder as unknown[])].indexOf(value) : key;
  return chain.map(keyOf).reduce(extendPath, chain[0].node.path);
}

/** The model as descriptors show it. Nodes and cells are made on demand, and are true until the next change. */
export class SheetModel {
  /** Undefined without a mapping. */
  readonly index: ModelIndex | undefined;
  /** By stem: the number that the last new key had. The search for the next one starts there. */
  readonly lastNumbers = new Map<string, number>();

  constructor(
    readonly root: object,
    readonly settings: SheetSettings,
  ) {
    this.index = settings.mapper && new ModelIndex(settings.mapper.mapping, root);
  }

  get resolver(): Resolver {
    const { descriptors, mapper, language } = this.settings;
    return descriptors.resolver(mapper?.mapping.options.extensions, language.locale);
  }

  get rootNode(): Node {
    return this.nodeOf(this.root);
  }

  /** The root, or a mapped object, apart from the properties that lead to it. */
  nodeOf(object: object): Node {
    const item = this.index?.itemOf(object);
    return this.describe(object, item ? (this.index as ModelIndex).pathOf(item) : "", item, undefined);
  }

  /** The object in a cell, unless it holds a simple value, a collection or a reference. */
  nodeIn(cell: Cell): Node | undefined {
    const { value, property, leaf, path, field, key } = cell;
    if (!isContainer(value) || leaf || isCollection(cell) || (property.editor && !field)) return undefined;
    const { item: holder, isTree } = cell.node;
    let item: Item | undefined;
    if (holder && field) item = this.index?.childOf({ item: holder, field }, value, key as number);
    else if (!isTree) item = this.index?.itemOf(value);
    const node = this.describe(value, path, item, cell);
    if (node.isTree) return node;
    return item?.plan.type.kind === "any" || !(node.descriptor || item) ? undefined : node;
  }

  /** The properties of an object that have rows now. */
  cells(node: Node): Cell[] {
    return this.allCells(node).filter(isVisible);
  }

  /** The same, with those that a condition hides. */
  allCells(node: Node): Cell[] {
    return this.layout(node).map((layout) => cellIn(node, layout));
  }

  /** One described property, whether it is hidden or not. */
  cell(node: Node, key: string | number): Cell | undefined {
    const layout = this.layout(node).find((each) => each.key === key);
    return layout && cellIn(node, layout);
  }

  /** The mapped properties of an object, also those that its descriptor leaves out. */
  mappedCells(node: Node): Cell[] {
    return layoutOf(null, node.item?.plan, node.object).map(
      (layout) => this.cell(node, layout.key) ?? cellIn(node, layout),
    );
  }

  itemCell(collection: Cell, key: string | number): Cell {
    const holder = collection.value as object;
    const path = extendPath(collection.path, key);
    return { ...collection, holder, key, path, value: getMember(holder, key), collection };
  }

  itemKeys(cell: Cell): (string | number)[] {
    if (!isCollection(cell) || !isContainer(cell.value)) return [];
    const keys = keysOf(cell.value);
    return cell.node.isTree ? keys.filter((key) => !isCommentOrPi(getMember(cell.value as object, key), cell)) : keys;
  }

  /** What a path leads to. Only properties that have rows can be reached. */
  resolve(path: string): { cell: Cell | undefined; node: Node | undefined } {
    let node: Node | undefined = this.rootNode;
    let cell: Cell | undefined;
    for (const step of parsePath(onlyMatch(findMatches(this.root, path, true), path).path)) {
      const key = step.kind === "index" ? step.index : (step as { key: string }).key;
      cell = cell && isCollection(cell) ? this.itemCell(cell, key) : this.shownCell(node, key, path);
      node = this.nodeIn(cell);
    }
    return { cell, node };
  }

  private shownCell(node: Node | undefined, key: string | number, path: string): Cell {
    const cell = node && this.cell(node, key);
    if (cell && isVisible(cell)) return cell;
    if (cell) throw new PropbindError("read-only", `${titleOfProperty(cell)} is hidden.`, { path });
    const hint = alternatives(String(key), node ? this.cells(node).map((each) => String(each.key)) : []);
    throw new PropbindError("unknown-property", `No property "${key}" is described here.${hint}`, { path });
  }

  private layout({ isTree, descriptor, item, object }: Node): readonly CellLayout[] {
    return isTree ? TREE_LAYOUT : layoutOf(descriptor, item?.plan, object);
  }

  /** For a plain object with no mapping, the type that its property names is all there is to go by. */
  private describe(object: object, path: string, item: Item | undefined, cell: Cell | undefined): Node {
    const { resolver, settings } = this;
    const { graph } = resolver;
    const ctor = isPlainObject(object) ? undefined : (Object.getPrototypeOf(object).constructor as Constructor);
    const declared = cell?.collection ? cell.property.collection?.typeClass : cell?.property.complexPropertyType;
    const type =
      item?.plan.type.kind === "object"
        ? graph.nodeOf(item.plan.type)
        : ((ctor && graph.nodeOf(ctor)) ?? (declared ? graph.nodeOf(declared) : undefined));
    return {
      object,
      path,
      descriptor: type ? resolver.find(type) : null,
      item,
      cell,
      readOnly: cell ? isReadOnly(cell) : settings.readOnly === true,
      isTree: settings.compact === true && !type && isElement(object),
    };
  }
}

function cellIn(node: Node, { key, property, field, definition, counted, leaf }: CellLayout): Cell {
  const { object: holder } = node;
  // A mapped property is read directly, which is much quicker than looking for an accessor of each absent one.
  const value = field && !field.shadows ? (holder as Record<string, unknown>)[key] : getMember(holder, key);
  const path = extendPath(node.path, key);
  return { node, property, holder, key, path, value, collection: undefined, field, definition, counted, leaf };
}
