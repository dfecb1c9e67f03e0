// What the objects of a list are called: by their names, or else by the value that tells each from its siblings.

import type { Bag } from "../../factory/internal.js";
import { groupBy } from "../../iterators/group-by.js";
import { getMember, isContainer } from "../../iterators/members.js";
import { declaredPrefix } from "../../xmlio/namespaces.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import { collapsed } from "../../xmlio/white-space.js";
import { FROM_MAPPING, propertyKey } from "../descriptor.js";
import { linksOf } from "../model-index.js";
import { summaryOf } from "./content.js";
import { type Cell, isCollection, isVisible, type Node, type SheetModel, titleOfProperty } from "./model.js";
import { kindOf, nameOf } from "./names.js";
import { textOf } from "./values.js";

/** The way from an object to one of its values, such as ["item", "name"]. In a free-form element, an attribute starts with "@". */
type Column = readonly string[];

const LONGEST_LABEL = 200;
/** A column is chosen by this many of the siblings, so that a long list costs little more than a short one. */
const SAMPLE = 24;
const DEEPEST_COLUMN = 3;
const UUID = /[\da-f]{8}-[\da-f]{4}-/i;
/** What a value is called where it names its object, the best first. */
const NAMING = [/(name|title|label)$/i, /^@?(id|key|include)$/i, /(id|key)$/i, /description$/i];

/** Whether a text could tell a person which object this is, as "true", "5" and a UUID cannot. */
function isTelling(text: string): boolean {
  return /\p{L}/u.test(text) && text !== "true" && text !== "false" && !UUID.test(text);
}

/** Whether a row is shown, and has a value other than its default. */
export function isGiven(cell: Cell): boolean {
  const { value, definition } = cell;
  return (value ?? "") !== "" && value !== definition?.default && isVisible(cell);
}

/** The object of a property, or the only one of a collection. */
function onlyNodeIn(model: SheetModel, cell: Cell): Node | undefined {
  if (!isCollection(cell)) return model.nodeIn(cell);
  return Array.isArray(cell.value) && cell.value.length === 1 ? model.nodeIn(model.itemCell(cell, 0)) : undefined;
}

/** Undefined where a cell holds more than one value. A reference is shown as an arrow. */
function valueText(model: SheetModel, cell: Cell, inner: Node | undefined): string | undefined {
  if (inner) return summaryOf(model, inner);
  if (isCollection(cell) || isElement(cell.value)) return undefined;
  return cell.leaf?.reference ? `→ ${textOf(model, cell)}` : textOf(model, cell).trim();
}

function textOfTree({ children }: XmlElement): string {
  return children
    .filter((child) => typeof child === "string")
    .join(" ")
    .trim();
}

function columnsOfTree(element: XmlElement, depth: number): Column[] {
  const attributes = Object.keys(element.attributes).filter((name) => declaredPrefix(name) === undefined);
  const byName = groupBy(depth < DEEPEST_COLUMN ? element.children.filter(isElement) : [], ({ name }) => name);
  const inner = [...byName].flatMap(([name, [first]]) =>
    columnsOfTree(first, depth + 1).map((column) => [name, ...column]),
  );
  return [...attributes.map((name) => [`@${name}`]), ...(textOfTree(element) ? [[]] : []), ...inner];
}

function columnsOf(model: SheetModel, node: Node, depth: number): Column[] {
  if (isElement(node.object)) return columnsOfTree(node.object, depth);
  return model
    .allCells(node)
    .filter(isGiven)
    .flatMap((cell): Column[] => {
      const [key, inner] = [String(cell.key), onlyNodeIn(model, cell)];
      if (valueText(model, cell, inner) !== undefined) return [[key]];
      // Free-form content in a mapped object is a vendor's, and does not name the object.
      const isOpen = inner && !isElement(inner.object) && depth + 1 < DEEPEST_COLUMN;
      return isOpen ? columnsOf(model, inner, depth + 1).map((column) => [key, ...column]) : [];
    });
}

function readTree(element: XmlElement | undefined, [step, ...rest]: Column): string {
  if (!element || step === undefined) return element ? textOfTree(element) : "";
  if (step.startsWith("@")) return String(getMember(element.attributes, step.slice(1)) ?? "");
  return readTree(
    element.children.filter(isElement).find(({ name }) => name === step),
    rest,
  );
}

function read(model: SheetModel, node: Node, column: Column): string {
  if (isElement(node.object)) return readTree(node.object, column);
  const cell = model.cell(node, column[0]);
  if (!cell || !isGiven(cell)) return "";
  const inner = onlyNodeIn(model, cell);
  if (column.length === 1) return valueText(model, cell, inner) ?? "";
  return inner ? read(model, inner, column.slice(1)) : "";
}

function namingRank(column: Column): number {
  const index = NAMING.findIndex((pattern) => pattern.test(column.at(-1) ?? ""));
  return index < 0 ? 0 : NAMING.length - index;
}

/** The column that tells some objects apart best. Words count more than numbers, and a name more than any other value. */
function bestColumn(model: SheetModel, nodes: Node[], isFit: (column: Column) => boolean): Column | undefined {
  const sample = nodes.slice(0, SAMPLE);
  const columns = new Map(
    sample.flatMap((node) => columnsOf(model, node, 0)).map((column) => [column.join(" "), column]),
  );
  let best: { column: Column; score: number } | undefined;
  for (const column of [...columns.values()].filter(isFit)) {
    const texts = new Set(sample.map((node) => read(model, node, column)).filter(Boolean));
    const [share, inWords] = [texts.size / sample.length, [...texts].some(isTelling)];
    if (texts.size === 0 || (sample.length === 1 && !inWords && column.length > 0)) continue;
    const score = share * (inWords ? 100 + 10 * namingRank(column) : 60 + namingRank(column)) - 8 * column.length;
    // Of <groupId> and <artifactId>, the later one is the more specific.
    if (!best || score > best.score || (score === best.score && namingRank(column) > 0)) best = { column, score };
  }
  return best?.column;
}

/** The label that an object has whatever its siblings are: what its descriptor names, its value, its name, its ends, or its key. */
function ownLabel(model: SheetModel, node: Node): string | undefined {
  const { object, item, descriptor } = node;
  if (isElement(object)) return undefined;
  if (descriptor?.labelProperty) {
    const key = propertyKey(descriptor.labelProperty, item?.plan.fields.keys() ?? Object.keys(object));
    const cell = model.cell(node, key) ?? model.mappedCells(node).find((each) => each.key === key);
    const text = cell ? valueText(model, cell, onlyNodeIn(model, cell)) : String(getMember(object, key) ?? "");
    if (text) return text;
  }
  const name = nameOf(object, item);
  if (name !== undefined && name === getMember(object, "name")) return name;
  const ends = (item ? linksOf(item.plan).references : [])
    .map((field) => field.get(object as Bag))
    .filter((end) => isContainer(end) && !Array.isArray(end));
  if (ends.length === 2) return ends.map((end) => nameOf(end as object, model.index?.itemOf(end))).join(" → ");
  return name !== undefined && isTelling(name) ? name : summaryOf(model, node);
}

/** The root, and a free-form element that is alone of its tag, are known by what they are. They take only a name or a text of their own. */
function labelsOfOneKind(model: SheetModel, nodes: Node[]): string[] {
  const isKnown = nodes.length === 1 && (isElement(nodes[0].object) || nodes[0].object === model.root);
  // A root has ids of other things too, such as that of its schema's version.
  const least = nodes[0].object === model.root ? namingRank(["id"]) : 1;
  const isFit = (column: Column): boolean =>
    !isKnown || column.length === 0 || (column.length === 1 && namingRank(column) >= least);
  const column = bestColumn(model, nodes, isFit);
  const labels = nodes.map((node) => (column ? read(model, node, column) : ""));
  const repeating = [...groupBy(nodes.keys(), (index) => labels[index]).values()].filter(({ length }) => length > 1);
  const second =
    repeating.length > 0 &&
    bestColumn(
      model,
      repeating.flat().map((index) => nodes[index]),
      (each) => `${each}` !== `${column}`,
    );
  for (const indexes of second ? repeating : []) {
    const texts = indexes.map((index) => read(model, nodes[index], second as Column));
    if (new Set(texts).size === 1 && labels[indexes[0]] !== "") continue;
    for (const [at, index] of indexes.entries()) labels[index] = [labels[index], texts[at]].filter(Boolean).join(", ");
  }
  return labels;
}

/** The last resort is an id that a tool has made up. The `name` of a free-form element is its tag, and does not count. */
function nameOfMapped({ object, item }: Node): string | undefined {
  return isElement(object) ? undefined : nameOf(object, item);
}

/** A label for each of some siblings. It is "" for one that has nothing to tell it by. */
export function labelsOf(model: SheetModel, siblings: Node[]): string[] {
  const labels = siblings.map((node) => ownLabel(model, node));
  const unnamed = [...siblings.keys()].filter((index) => labels[index] === undefined);
  const kindAt = (index: number): unknown => {
    const { object, descriptor, item } = siblings[index];
    return isElement(object) ? object.name : (descriptor ?? item?.plan);
  };
  for (const indexes of groupBy(unnamed, kindAt).values()) {
    const found = labelsOfOneKind(
      model,
      indexes.map((index) => siblings[index]),
    );
    for (const [at, index] of indexes.entries()) labels[index] = found[at] || nameOfMapped(siblings[index]);
  }
  return labels.map((label = "") => collapsed(label.slice(0, LONGEST_LABEL)));
}

/** Notes in `labels` what each object is called among its siblings. */
export function noteLabels(model: SheetModel, lists: Node[][], labels: Map<object, string>): void {
  for (const siblings of lists)
    for (const [at, label] of labelsOf(model, siblings).entries()) labels.set(siblings[at].object, label);
}

/** Whether an object is better known by its property than by its type, which a schema calls "AmountType" or the like. */
export function goesByProperty({ cell, descriptor }: Node): boolean {
  const isDerived = descriptor?.sources.displayName === FROM_MAPPING && /Type$/.test(descriptor.objectClass);
  return cell?.counted?.slots.length === 1 && isDerived;
}

/** An object's kind and its label, as in "Task: Review". Without a `label`, it has only what it is called by itself. */
export function titleOf(model: SheetModel, node: Node, label = ownLabel(model, node) ?? nameOfMapped(node)): string {
  if (node.isTree) return `<${(node.object as XmlElement).name}>`;
  const kind = node.cell && goesByProperty(node) ? titleOfProperty(node.cell) : kindOf(node);
  return label ? `${kind}: ${label}` : kind;
}
