import type { Problem } from "../../errors/index.js";
import { defaultOf } from "../../factory/internal.js";
import { groupBy } from "../../iterators/group-by.js";
import { sizeOf } from "../../iterators/members.js";
import { isElement } from "../../xmlio/tree.js";
import { labelOf } from "../derive.js";
import { FROM_MAPPING, parseEditorParam } from "../descriptor.js";
import { isComplex, isDuplicable, isRemovable, takesItem } from "./abilities.js";
import { isSequence } from "./changes.js";
import { candidatesOf, choicesOf } from "./choices.js";
import { awaitsContent, contentCell, summaryOf } from "./content.js";
import { addablesOf } from "./create.js";
import { heldText, textOfElement } from "./held-text.js";
import { labelsOf, titleOf } from "./labels.js";
import { translate } from "./messages.js";
import { type Cell, isCollection, isReadOnly, type Node, type SheetModel } from "./model.js";
import type { Choice, Group, Row } from "./protocol.js";
import { cellProblems, objectProblems } from "./validate.js";
import { editorOf, textOf } from "./values.js";

export interface RowOptions {
  /** What the user has opened and closed, by path. */
  toggled: ReadonlyMap<string, boolean>;
  /** How many items the user has asked to see of a collection. */
  lengths: ReadonlyMap<string, number>;
  depth: number;
  maxItems: number;
}

/** Past this many possible targets, the choices of a reference are listed only when they are read. */
const MOST_EAGER_TARGETS = 1000;

/** A text of the sheet's own, in the sheet's language. */
export function say({ settings }: SheetModel, text: string): string {
  return translate(settings.language.messages, text);
}

export function inLanguage(model: SheetModel, problems: Problem[]): Problem[] {
  return model.settings.language.messages
    ? problems.map((each) => ({ ...each, message: say(model, each.message) }))
    : problems;
}

/** An item's label: its key in a map, or its tag and `name`, or its `name`, or else its number. */
function itemLabel(model: SheetModel, { key, value, node }: Cell, name: string): string {
  if (typeof key === "string") return key;
  if (!isElement(value)) return node.isTree ? say(model, "Text") : name || `${key + 1}`;
  const tag = model.settings.compact ? value.name : `<${value.name}>`;
  return name ? `${tag}: ${name}` : tag;
}

function baseRow(model: SheetModel, cell: Cell, name = ""): Row {
  const { property, path, collection, holder, key, field } = cell;
  const readOnly = isReadOnly(cell) || cell.definition?.type?.kind === "manual";
  const title = property.displayName ?? labelOf(property.name);
  const row: Row = {
    path,
    paths: [path],
    label: collection ? itemLabel(model, cell, name) : cell.node.isTree && !field ? say(model, title) : title,
    help: collection ? null : property.description,
    editor: "string",
    params: { ...parseEditorParam(property.editorParam).params },
    value: null,
    text: "",
    mixed: false,
    required: !collection && property.required,
    readOnly,
    removable: !readOnly && collection !== undefined && isRemovable(cell),
    problems: inLanguage(model, cellProblems(model, cell)),
    expandable: false,
    expanded: false,
  };
  if (collection && !readOnly && property.collection?.reorderEnabled && isSequence(holder))
    row.position = { index: key as number, count: sizeOf(holder) };
  return row;
}

/** A function that fails gives no choices. The row's problems say why. */
function addChoices(model: SheetModel, cell: Cell, row: Row): void {
  let choices: Choice[] | undefined;
  const get = (): Choice[] | undefined => {
    choices ??= row.problems.some(({ code }) => code === "user-code-failed") ? [] : choicesOf(model, cell);
    return choices;
  };
  if (candidatesOf(model, cell).size > MOST_EAGER_TARGETS)
    Object.defineProperty(row, "choices", { get, enumerable: true });
  else if (get()) row.choices = choices;
}

function simpleRow(model: SheetModel, cell: Cell, name?: string): Row {
  const { value, definition } = cell;
  const row = baseRow(model, cell, name);
  const isExact = typeof value === "boolean" || Number.isFinite(value);
  row.editor = editorOf(model, cell).editor.kind as string;
  row.text = textOf(model, cell);
  row.value = isExact ? (value as boolean | number) : value === undefined || value === null ? null : row.text;
  addChoices(model, cell, row);
  const preset = definition && !cell.collection ? defaultOf(definition) : undefined;
  if (preset !== undefined && typeof preset !== "object") row.isDefault = Object.is(preset, value);
  if (/^date(Time)?$/.test(cell.leaf?.codec?.name ?? "")) row.isDate = true;
  return row;
}

/** The row in which the value of an element with simple content is edited. It has the element's own path and label. */
function contentRow(model: SheetModel, cell: Cell, node: Node | undefined, { label, required }: Row): Row | undefined {
  const own = { path: cell.path, paths: [cell.path], label, required, help: null, removable: false };
  const inner = node && contentCell(model, node);
  if (inner) {
    const row = Object.assign(simpleRow(model, inner), own);
    // Most such values are codes and names, in which Enter should commit. A descriptor can ask for more lines.
    if (row.editor === "multi-line" && inner.property.sources.editor === FROM_MAPPING) row.editor = "string";
    return row;
  }
  const text = awaitsContent(cell) ? "" : textOfElement(model, cell)?.text;
  if (text === undefined || (text.trim() === "" && node)) return undefined;
  const { position, ...base } = baseRow(model, cell);
  return { ...base, ...own, problems: [], text, value: text || null };
}

export function addableOf(model: SheetModel, cell: Cell): NonNullable<Row["addable"]> {
  return addablesOf(model, cell).map(({ label, value, make, named, mapped }) => ({
    label: mapped ? label : say(model, label),
    value,
    ...(!make && { simple: true as const }),
    ...(named && { named }),
  }));
}

/** The row of an object or of a collection, without its child rows. */
function branchRow(model: SheetModel, cell: Cell, node: Node | undefined, count: number, name?: string): Row {
  const row = baseRow(model, cell, name);
  if (!row.readOnly && takesItem(model, cell)) {
    row.addable = addableOf(model, cell);
    if (cell.value instanceof Map || cell.definition?.kind === "anyAttributes") row.keyed = true;
  }
  row.expandable = count > 0 || node !== undefined;
  if (isCollection(cell)) {
    if (cell.leaf || cell.property.choices) addChoices(model, cell, row);
    return Object.assign(row, { editor: "collection", text: say(model, `${count} ${count === 1 ? "item" : "items"}`) });
  }
  const content = contentRow(model, cell, node, row);
  if (content) Object.assign(row, { content, value: content.value });
  if (node) {
    row.text = summaryOf(model, node) ?? (node.isTree && name ? row.label : titleOf(model, node, name));
    row.problems.push(...inLanguage(model, objectProblems(model, node)));
    row.removable = !row.readOnly && isRemovable(cell);
    if (isDuplicable(cell)) row.duplicable = true;
  }
  return Object.assign(row, { editor: "object" });
}

/** The labels of the items that are objects or free-form elements. One that shows as its text needs none. */
function namesOf(model: SheetModel, items: Cell[]): (string | undefined)[] {
  const nodes = items.map((cell) => {
    if (cell.leaf || heldText(model, cell)) return undefined;
    return model.nodeIn(cell) ?? (isElement(cell.value) ? { ...cell.node, object: cell.value } : undefined);
  });
  const labels = labelsOf(
    model,
    nodes.filter((node) => node !== undefined),
  ).reverse();
  return nodes.map((node) => node && labels.pop());
}

interface Place {
  ancestors: object[];
  level: number;
  /** For an item: what tells it from its siblings. */
  name?: string;
}

function rowOf(model: SheetModel, cell: Cell, options: RowOptions, { ancestors, level, name }: Place): Row {
  const held = heldText(model, cell);
  if (held) {
    const editor = isElement(cell.value) ? "string" : "multi-line";
    return { ...baseRow(model, cell), editor, value: held.text, text: held.text };
  }
  const node = model.nodeIn(cell);
  if (!node && !isCollection(cell) && !isComplex(model, cell)) return simpleRow(model, cell, name);
  const keys = model.itemKeys(cell);
  const row = branchRow(model, cell, node, keys.length, name);
  // An object that holds itself opens only as far as the user asks.
  const repeats = node !== undefined && ancestors.includes(node.object);
  row.expanded =
    row.expandable && (options.toggled.get(row.path) ?? (cell.property.expanded && !cell.collection && !repeats));
  if (!row.expandable || !(row.expanded || (level < options.depth && !repeats))) return row;
  const most = options.lengths.get(row.path) ?? options.maxItems;
  const cells = node ? model.cells(node) : keys.slice(0, most).map((key) => model.itemCell(cell, key));
  const names = node ? [] : namesOf(model, cells);
  const inside = { ancestors: node ? [...ancestors, node.object] : ancestors, level: level + 1 };
  row.children = cells.map((child, index) => rowOf(model, child, options, { ...inside, name: names[index] }));
  if (keys.length > most) row.omitted = keys.length - most;
  return row;
}

/** Makes a row stand for the same property of another object too. It tells whether that is possible. */
function joinRow(model: SheetModel, row: Row, twin: Cell | undefined): boolean {
  const other = twin && !isCollection(twin) && !isComplex(model, twin) ? simpleRow(model, twin) : undefined;
  if (other?.editor !== row.editor) return false;
  row.paths.push(other.path);
  row.problems.push(...other.problems);
  row.mixed ||= other.text !== row.text;
  row.readOnly ||= other.readOnly;
  row.required ||= other.required;
  return true;
}

/** The rows of one object, or those simple ones that several have in common. */
export function groupsOf(model: SheetModel, nodes: Node[], options: RowOptions): Group[] {
  const [first = [], ...others] = nodes.map((node) => model.cells(node));
  const entries = first.flatMap((cell) => {
    const row = rowOf(model, cell, others.length > 0 ? { ...options, depth: 0 } : options, {
      ancestors: [cell.node.object],
      level: 0,
    });
    if (
      !others.every((cells) =>
        joinRow(
          model,
          row,
          cells.find(({ key }) => key === cell.key),
        ),
      )
    )
      return [];
    return [{ group: cell.property.group ?? "", row: row.mixed ? Object.assign(row, { value: null, text: "" }) : row }];
  });
  const groups = [...groupBy(entries, ({ group }) => group)].map(([name, members]) => ({
    name,
    rows: members.map(({ row }) => row),
  }));
  return groups.sort((a, b) => Number(b.name === "") - Number(a.name === ""));
}
