import type { Problem } from "../../errors/index.js";
import { quote } from "../../errors/wording.js";
import { containersAround, formattingOf, localSpacesOf } from "../../factory/internal.js";
import { getOwn } from "../../xmlio/own-property.js";
import { type Cell, isCollection, type Node, type SheetModel } from "./model.js";
import { textOf } from "./values.js";

function run(
  model: SheetModel,
  name: string | null | undefined,
  value: unknown,
  node: Node,
  path: string,
  property?: string,
): Problem[] {
  if (!name) return [];
  const { validators } = model.settings;
  const validator = getOwn(validators, name) ?? getOwn(validators, name.replace(/.*\./, ""));
  if (!validator)
    return [
      {
        code: "unknown-validator",
        severity: "warning",
        message: `The validator "${name}" is not registered, so it is not run.`,
        path,
      },
    ];
  const message = validator(value as never, { object: node.object, property });
  return message ? [{ code: "invalid-value", severity: "error", message, path }] : [];
}

export function objectProblems(model: SheetModel, node: Node): Problem[] {
  return run(model, node.descriptor?.validator, node.object, node, node.path);
}

/** What would be wrong with `value` in a cell, by its descriptor. */
export function valueProblems(model: SheetModel, cell: Cell, value: unknown): Problem[] {
  const { property, path, node } = cell;
  if (cell.isItem) return [];
  const isEmpty =
    value === undefined ||
    value === null ||
    (typeof value === "string" && value.trim() === "") ||
    (Array.isArray(value) && value.length === 0);
  if (isEmpty && property.required)
    return [
      {
        code: "missing-value",
        severity: "error",
        message: `${property.displayName ?? property.name} is required.`,
        path,
      },
    ];
  return value === undefined ? [] : run(model, property.validator, value, node, path, String(cell.key));
}

/** What is wrong with a cell as it is, with what the file had wrong in it. */
export function cellProblems(model: SheetModel, cell: Cell): Problem[] {
  const { value, leaf, field, path, node } = cell;
  const rejected =
    value === undefined && field?.name
      ? getOwn(formattingOf(node.object)?.content?.attributes, field.name.qualified)
      : undefined;
  if (rejected !== undefined)
    return [
      {
        code: "invalid-value",
        severity: "error",
        message: `The file has ${quote(rejected)}, which is not valid here.`,
        path,
      },
    ];
  if (leaf?.reference && value !== undefined && value !== null && !isCollection(cell) && !model.view?.itemOf(value)) {
    return [
      {
        code: "dangling-reference",
        severity: "error",
        message: `Nothing has the key ${quote(textOf(model, cell))}.`,
        path,
      },
    ];
  }
  return valueProblems(model, cell, value);
}

/** Whether another object that references could mistake for this one has that key. */
export function isKeyTaken(
  { view }: SheetModel,
  { node: { item }, field }: Pick<Cell, "node" | "field">,
  key: string,
): boolean {
  const space = field?.definition.key;
  if (!view || !item || !space?.unique) return false;
  const scopeOf = (start: typeof item): unknown =>
    containersAround(start, space.space).findLast(({ plan }) => localSpacesOf(plan).has(space.space));
  return view.items.some(
    (other) =>
      other !== item &&
      other.plan.key?.definition.key?.space === space.space &&
      other.plan.key.textOf(other.object) === key &&
      scopeOf(other) === scopeOf(item),
  );
}
