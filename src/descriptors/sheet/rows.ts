import { defaultOf } from "../../factory/internal.js";
import { groupBy } from "../../iterators/group-by.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import { labelOf } from "../derive.js";
import { parseEditorParam } from "../descriptor.js";
import { addablesOf } from "./create.js";
import { heldText } from "./held-text.js";
import { type Cell, isCollection, isReadOnly, type Node, type SheetModel } from "./model.js";
import type { Group, Row } from "./protocol.js";
import { cellProblems, objectProblems } from "./validate.js";
import { choicesOf, editorOf, kindOf, nameOf, textOf } from "./values.js";

export interface RowOptions {
  /** What the user has opened and closed, by path. */
  toggled: ReadonlyMap<string, boolean>;
  /** How many items the user has asked to see of a collection. */
  lengths: ReadonlyMap<string, number>;
  depth: number;
  maxItems: number;
}

/** Whether a cell is a property that holds an object, or would if it were set. */
export function isComplex(model: SheetModel, cell: Cell): boolean {
  const { property, definition, leaf, value } = cell;
  if (isCollection(cell) || leaf) return false;
  if (value !== undefined && value !== null) return model.nodeIn(cell) !== undefined;
  return definition ? definition.type?.kind !== "manual" : property.complexPropertyType !== null && !property.editor;
}

export function titleOf(node: Node): string {
  if (node.isTree) return `<${(node.object as XmlElement).name}>`;
  const name = nameOf(node.object, node.item);
  return name === undefined ? kindOf(node) : `${kindOf(node)}: ${name}`;
}

function baseRow(model: SheetModel, cell: Cell): Row {
  const { property, path, value, isItem, holder, key } = cell;
  const readOnly = isReadOnly(cell) || cell.definition?.type?.kind === "manual";
  const canMove = isItem && !readOnly && property.collection?.reorderEnabled && Array.isArray(holder);
  let label = property.displayName ?? labelOf(property.name);
  if (isItem) label = typeof key === "string" ? key : cell.node.isTree ? "Text" : `${key + 1}`;
  if (isItem && isElement(value)) label = model.settings.compact ? value.name : `<${value.name}>`;
  return {
    path,
    paths: [path],
    label,
    help: isItem ? null : property.description,
    editor: "string",
    params: parseEditorParam(property.editorParam).params,
    value: null,
    text: "",
    mixed: false,
    required: !isItem && property.required,
    readOnly,
    removable: !readOnly && isItem && property.collection?.deleteEnabled === true,
    ...(canMove && { position: { index: key as number, count: holder.length } }),
    problems: cellProblems(model, cell),
    expandable: false,
    expanded: false,
  };
}

function defaultState({ definition, value, isItem }: Cell): Pick<Row, "isDefault"> {
  const preset = definition && !isItem ? defaultOf(definition) : undefined;
  return preset === undefined || typeof preset === "object" ? {} : { isDefault: Object.is(preset, value) };
}

/** Whether a "remove" edit is allowed for an object. */
export function isRemovable(model: SheetModel, { path }: Node): boolean {
  const { cell } = model.resolve(path);
  if (!cell || isReadOnly(cell)) return false;
  return cell.isItem ? cell.property.collection?.deleteEnabled === true : !cell.property.required;
}

function simpleRow(model: SheetModel, cell: Cell): Row {
  const { value } = cell;
  const text = textOf(model, cell);
  const choices = choicesOf(model, cell);
  const isExact = typeof value === "boolean" || Number.isFinite(value);
  const shown = isExact ? (value as boolean | number) : value === undefined || value === null ? null : text;
  return {
    ...baseRow(model, cell),
    editor: editorOf(model, cell).editor.kind as string,
    value: shown,
    text,
    ...(choices && { choices }),
    ...defaultState(cell),
    ...(/^date(Time)?$/.test(cell.leaf?.codec?.name ?? "") && { isDate: true as const }),
  };
}

function rowOf(model: SheetModel, cell: Cell, options: RowOptions, ancestors: object[], level: number): Row {
  const held = heldText(model, cell);
  if (held) {
    const editor = isElement(cell.value) ? "string" : "multi-line";
    return { ...baseRow(model, cell), editor, value: held.text, text: held.text };
  }
  if (!isCollection(cell) && !isComplex(model, cell)) return simpleRow(model, cell);
  const row = baseRow(model, cell);
  const node = model.nodeIn(cell);
  const keys = model.itemKeys(cell);
  const canAdd = !row.readOnly && (isCollection(cell) ? cell.property.collection?.addEnabled : !node);
  if (canAdd)
    row.addable = addablesOf(model, cell).map(({ label, value, make, named }) => ({
      label,
      value,
      ...(!make && { simple: true as const }),
      ...(named && { named }),
    }));
  if (canAdd && (cell.value instanceof Map || cell.definition?.kind === "anyAttributes")) row.keyed = true;
  row.editor = isCollection(cell) ? "collection" : "object";
  row.text = isCollection(cell) ? `${keys.length} ${keys.length === 1 ? "item" : "items"}` : node ? titleOf(node) : "";
  if (isCollection(cell) && cell.leaf) row.choices = choicesOf(model, cell);
  if (node) row.problems.push(...objectProblems(model, node));
  row.removable ||= node !== undefined && !cell.isItem && !row.readOnly && !row.required;
  row.expandable = keys.length > 0 || node !== undefined;
  // An object that holds itself opens only as far as the user asks.
  const repeats = node !== undefined && ancestors.includes(node.object);
  row.expanded =
    row.expandable && (options.toggled.get(row.path) ?? (cell.property.expanded && !cell.isItem && !repeats));
  if (!row.expandable || !(row.expanded || (level < options.depth && !repeats))) return row;
  const most = options.lengths.get(row.path) ?? options.maxItems;
  const cells = node ? model.cells(node) : keys.slice(0, most).map((key) => model.itemCell(cell, key));
  row.children = cells.map((child) =>
    rowOf(model, child, options, node ? [...ancestors, node.object] : ancestors, level + 1),
  );
  if (keys.length > most) row.omitted = keys.length - most;
  return row;
}

/** The rows of one object, or those simple ones that several have in common. */
export function groupsOf(model: SheetModel, nodes: Node[], options: RowOptions): Group[] {
  const [first = [], ...others] = nodes.map((node) => model.cells(node));
  const entries = first.flatMap((cell) => {
    const row = rowOf(model, cell, others.length > 0 ? { ...options, depth: 0 } : options, [cell.node.object], 0);
    for (const cells of others) {
      const twin = cells.find(({ key }) => key === cell.key);
      const other = twin && !isCollection(twin) && !isComplex(model, twin) ? simpleRow(model, twin) : undefined;
      if (other?.editor !== row.editor) return [];
      row.paths.push(other.path);
      row.problems.push(...other.problems);
      row.mixed ||= other.text !== row.text;
      row.readOnly ||= other.readOnly;
      row.required ||= other.required;
    }
    return [{ group: cell.property.group ?? "", row: row.mixed ? { ...row, value: null, text: "" } : row }];
  });
  const groups = [...groupBy(entries, ({ group }) => group)].map(([name, members]) => ({
    name,
    rows: members.map(({ row }) => row),
  }));
  return groups.sort((a, b) => Number(b.name === "") - Number(a.name === ""));
}
