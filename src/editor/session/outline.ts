import { type Cell, isCollection, type Node, type SheetModel } from "../../descriptors/sheet/model.js";
import { objectProblems, valueProblems } from "../../descriptors/sheet/validate.js";
import { kindOf, nameOf, textOf } from "../../descriptors/sheet/values.js";
import type { Problem } from "../../errors/index.js";
import { getMember } from "../../iterators/members.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import type { OutlineEntry } from "./protocol.js";

const LONGEST_NAME = 200;
const MOST_SEARCHED = 2000;
const MADE_UP = /[\da-f]{8}-[\da-f]{4}-/i;
const NAMING = /(name|id|key|title)$/i;

/** Whether a text could tell a person which object this is, as "true" and "5" cannot. */
function isTelling(text: string): boolean {
  return /\p{L}/u.test(text) && text !== "true" && text !== "false";
}

function givenValues(cells: Cell[]): Cell[] {
  return cells.filter(
    (cell) => cell.leaf && !isCollection(cell) && (cell.value ?? "") !== "" && cell.value !== cell.definition?.default,
  );
}

/** For an object with no name: where its last reference leads, or else its first telling text. */
function hintOf(model: SheetModel, given: Cell[]): string {
  const link = given.findLast(({ leaf }) => leaf?.reference);
  if (link) return `→ ${textOf(model, link)}`;
  return given.map((cell) => textOf(model, cell).trim()).find(isTelling) ?? "";
}

/** A name is best. What joins two things is known by them, and an id that a tool has made up comes last. */
function labelOf(model: SheetModel, { object, item }: Node, given: Cell[]): string {
  const name = nameOf(object, item);
  if (name !== undefined && name === getMember(object, "name")) return name;
  const linked = given.filter(({ leaf, value }) => leaf?.reference && typeof value === "object");
  const ends = linked.map(({ value }) => nameOf(value as object, model.view?.itemOf(value)));
  if (ends.length === 2) return ends.join(" → ");
  return name === undefined || MADE_UP.test(name)
    ? hintOf(
        model,
        given.filter(({ value }) => value !== name),
      )
    : name;
}

function ownText({ children }: XmlElement): string {
  return children
    .filter((child) => typeof child === "string")
    .join(" ")
    .trim();
}

/** A free-form element goes by its tag. Beside it stands an attribute or a child that names it, or else its text. */
function describeElement(element: XmlElement): Pick<OutlineEntry, "kind" | "name" | "words"> {
  const attributes = Object.entries(element.attributes).filter(([name]) => !name.startsWith("xmlns"));
  const naming =
    attributes.find(([name]) => NAMING.test(name))?.[1] ??
    element.children
      .filter(isElement)
      .filter(({ name }) => NAMING.test(name))
      .map(ownText)
      .at(-1);
  return {
    name: element.name,
    kind: (naming ?? ownText(element)).slice(0, LONGEST_NAME),
    words: [...attributes.flat(), ownText(element)].join(" ").slice(0, MOST_SEARCHED),
  };
}

function describe(model: SheetModel, node: Node, cells: Cell[]): Pick<OutlineEntry, "kind" | "name" | "words"> {
  if (node.isTree) return describeElement(node.object as XmlElement);
  const given = givenValues(cells);
  const texts = given.filter(({ leaf }) => !leaf?.reference).map((cell) => textOf(model, cell));
  const others = cells.flatMap(({ definition, value }) =>
    definition?.kind === "anyAttributes" ? Object.values(value ?? {}) : [],
  );
  return {
    kind: kindOf(node),
    name: labelOf(model, node, given).slice(0, LONGEST_NAME),
    words: [...texts, ...others].join(" ").slice(0, MOST_SEARCHED),
  };
}

/** Every object that the descriptors show, parents first, and what the descriptors' rules have against them. */
export function outlineOf(
  model: SheetModel,
  idOf: (object: object) => number,
): { outline: OutlineEntry[]; problems: Problem[] } {
  const outline: OutlineEntry[] = [];
  const problems: Problem[] = [];
  const seen = new Set<object>();
  const stack: [Node, number][] = [[model.node(model.root, ""), 0]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [node, depth] = next;
    if (seen.size === seen.add(node.object).size) continue;
    const cells = model.cells(node);
    outline.push({ id: idOf(node.object), path: node.path, depth, ...describe(model, node, cells) });
    problems.push(...objectProblems(model, node), ...cells.flatMap((cell) => valueProblems(model, cell, cell.value)));
    const inner = cells.flatMap((cell) =>
      isCollection(cell) ? model.itemKeys(cell).map((key) => model.itemCell(cell, key)) : cell,
    );
    for (const cell of inner.reverse()) {
      const child = model.nodeIn(cell);
      if (child) stack.push([child, depth + 1]);
    }
  }
  return { outline, problems };
}
