// Runs the rules of the descriptors on a whole model.

import type { Problem } from "../../errors/index.js";
import { placeOf } from "../../errors/problem.js";
import { holderOf } from "../../factory/internal.js";
import { membersOf } from "../model-index.js";
import { isCollection, isVisible, type SheetModel } from "./model.js";
import { describedProblems, mappingProblems, objectProblems } from "./validate.js";
import { type Visit, valueCells, walkNodes } from "./walk-nodes.js";

/** Every object, also in properties that no descriptor lists, but none in a row that a condition hides. */
function* visitAll(model: SheetModel): Iterable<Visit> {
  const [seen, hidden] = [new Set<object>(), new Set<unknown>()];
  function* visitFrom(object: object): Iterable<Visit> {
    for (const visit of walkNodes(model, model.nodeOf(object), seen)) {
      const { node, cells } = visit;
      const isAllShown = cells.length === node.descriptor?.properties.length;
      for (const cell of isAllShown ? [] : model.allCells(node).filter((each) => !each.leaf && !isVisible(each)))
        for (const member of membersOf(cell.value)) hidden.add(member);
      yield visit;
    }
  }
  yield* visitFrom(model.root);
  for (const item of model.index?.all() ?? []) {
    if (hidden.has(item.value) || hidden.has(holderOf(item)?.value)) hidden.add(item.value);
    else if (!seen.has(item.object) && item.plan.type.kind === "object" && item.elided === undefined)
      yield* visitFrom(item.object);
  }
}

function problemsOf(model: SheetModel, { node, cells }: Visit): Problem[] {
  const { document } = model.settings;
  const all = cells.flatMap((cell) => (cell.leaf && isCollection(cell) ? [cell, ...valueCells(model, cell)] : cell));
  // A document has said what its mapping has against it.
  const ofMapping = document ? [] : all.flatMap((cell) => mappingProblems(model, cell));
  const found = [
    ...objectProblems(model, node),
    ...ofMapping,
    ...all.flatMap((cell) => describedProblems(model, cell)),
  ];
  const place = found.length > 0 && document ? placeOf(document.locate(node.object)) : {};
  return found.map((problem) => (problem.path === undefined ? problem : { ...place, ...problem }));
}

/** Adds to the problems that are `known` what the descriptors have against the model. A fault is told once. */
export function checkModel(model: SheetModel, known: Problem[]): Problem[] {
  const problems = [...known];
  const faulty = new Set(known.filter(({ severity }) => severity === "error").map(({ path }) => path));
  const told = new Set<string>();
  const descriptors = new Set<unknown>();
  for (const visit of visitAll(model)) {
    const { descriptor } = visit.node;
    const ofFile = descriptors.size < descriptors.add(descriptor).size ? (descriptor?.problems ?? []) : [];
    for (const problem of [...ofFile.filter(({ severity }) => severity === "error"), ...problemsOf(model, visit)]) {
      const { code, path, file, line, message } = problem;
      const isOfDescriptor = path === undefined || code === "unknown-validator";
      const fault = code === "unknown-validator" ? message : `${file} ${line} ${message}`;
      const isRepeat = isOfDescriptor
        ? told.size === told.add(fault).size
        : code === "missing-value" && faulty.has(path);
      if (!isRepeat) problems.push(problem);
    }
  }
  return problems;
}
