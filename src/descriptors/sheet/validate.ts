// What the descriptors have against an object, and against the value of a property.

import { type Problem, PropbindError } from "../../errors/index.js";
import { reasonOf, toProblem } from "../../errors/propbind-error.js";
import { quote } from "../../errors/wording.js";
import { formattingOf } from "../../factory/internal.js";
import { isCollection as holdsItems, sizeOf } from "../../iterators/members.js";
import { getOwn } from "../../xmlio/own-property.js";
import { CONDITION_FIELDS } from "../conditions.js";
import { membersOf } from "../model-index.js";
import { computedChoices } from "./choices.js";
import { findFunction, unknownFunctions, wrongResult } from "./functions.js";
import { type Cell, conditionOf, isCollection, type Node, type SheetModel, titleOfProperty } from "./model.js";
import { limitFault, textOf } from "./values.js";

function error(code: string, message: string, path: string): Problem[] {
  return [{ code, severity: "error", message, path }];
}

function run(model: SheetModel, name: string, value: unknown, node: Node, path: string, property?: string): Problem[] {
  const validator = findFunction(model.settings.validators, name);
  if (!validator) {
    const message = `The validator "${name}" is not registered, so it is not run.`;
    return [{ code: "unknown-validator", severity: "warning", message, path }];
  }
  let verdict: unknown;
  try {
    verdict = validator(value as never, { object: node.object, property });
  } catch (thrown) {
    verdict = reasonOf(thrown);
  }
  if (!verdict) return [];
  if (typeof verdict === "string") return error("invalid-value", verdict, path);
  const { warning } = verdict as { warning?: unknown };
  if (typeof warning === "string") return [{ code: "invalid-value", severity: "warning", message: warning, path }];
  const expected = "a message, { warning: message }, or nothing";
  return [{ ...toProblem(wrongResult(`The validator "${name}"`, verdict, expected)), path }];
}

export function objectProblems(model: SheetModel, node: Node): Problem[] {
  const name = node.descriptor?.validator;
  return name ? run(model, name, node.object, node, node.path) : [];
}

function isEmpty(value: unknown): boolean {
  if (holdsItems(value)) return sizeOf(value) === 0;
  return value === undefined || value === null || (typeof value === "string" && value.trim() === "");
}

/** What would be wrong with `value` in a cell, by its flag `required` and its validator. */
export function valueProblems(model: SheetModel, cell: Cell, value: unknown): Problem[] {
  const { property, path, node } = cell;
  if (cell.collection) return [];
  if (property.required && isEmpty(value)) return error("missing-value", `${titleOfProperty(cell)} is required.`, path);
  return value === undefined || !property.validator
    ? []
    : run(model, property.validator, value, node, path, String(cell.key));
}

/** What is wrong with a row's descriptor. Each has its line in the `Prop.xml`. */
export function descriptorProblems(model: SheetModel, cell: Cell): Problem[] {
  if (cell.collection) return [];
  const wrongConditions = CONDITION_FIELDS.flatMap((field): Problem[] => {
    const message = conditionOf(cell, field);
    if (typeof message !== "string") return [];
    return [
      { code: "invalid-expression", severity: "error", message, ...model.resolver.placeOf(cell.property, field) },
    ];
  });
  return [...wrongConditions, ...unknownFunctions(model, cell)];
}

/** The value of a row that waits for its `enabled-if` cannot be changed, so it is not held to its choices. */
function limitProblems(model: SheetModel, cell: Cell): Problem[] {
  const { value, path, property } = cell;
  try {
    if (property.choices && !cell.collection) computedChoices(model, cell);
    const isLimited = !isCollection(cell) && !isEmpty(value) && conditionOf(cell, "enabledIf") !== false;
    const fault = isLimited ? limitFault(model, cell, value) : undefined;
    return fault === undefined ? [] : error("invalid-value", fault, path);
  } catch (thrown) {
    if (!(thrown instanceof PropbindError)) throw thrown;
    return cell.collection ? [] : [{ ...toProblem(thrown), path }];
  }
}

/** What the mapping has against a cell: a text of the file that gave no value, or a reference to nothing. */
export function mappingProblems(model: SheetModel, cell: Cell): Problem[] {
  const { value, leaf, field, path, node } = cell;
  const attributes = value === undefined && field?.name ? formattingOf(node.object)?.content?.attributes : undefined;
  const rejected = attributes && getOwn(attributes, field?.name?.qualified as string);
  if (rejected !== undefined)
    return error("invalid-value", `The file has ${quote(rejected)}, which is not valid here.`, path);
  const isDangling =
    leaf?.reference && !isCollection(cell) && membersOf(value).some((each) => !model.index?.itemOf(each));
  return isDangling ? error("dangling-reference", `Nothing has the key ${quote(textOf(model, cell))}.`, path) : [];
}

/** What a descriptor has against a cell as it is. */
export function describedProblems(model: SheetModel, cell: Cell): Problem[] {
  return [...limitProblems(model, cell), ...valueProblems(model, cell, cell.value), ...descriptorProblems(model, cell)];
}

/** All that a row shows. Where the file's own text is at fault, that alone is told. */
export function cellProblems(model: SheetModel, cell: Cell): Problem[] {
  const found = mappingProblems(model, cell);
  return found.length > 0 ? found : describedProblems(model, cell);
}
