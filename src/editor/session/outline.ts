import { goesByProperty, isGiven, labelsOf, noteLabels } from "../../descriptors/sheet/labels.js";
import { type Cell, isCollection, type Node, type SheetModel, titleOfProperty } from "../../descriptors/sheet/model.js";
import { kindOf } from "../../descriptors/sheet/names.js";
import { textOf } from "../../descriptors/sheet/values.js";
import { walkNodes } from "../../descriptors/sheet/walk-nodes.js";
import { isCollection as holdsItems, sizeOf } from "../../iterators/members.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import type { OutlineEntry } from "./protocol.js";

const MOST_SEARCHED = 2000;

type Description = Pick<OutlineEntry, "kind" | "name" | "words">;

/** A free-form element goes by its tag, and its label stands beside that. */
function describeElement({ name, attributes, children }: XmlElement, label: string): Description {
  const texts = children.flatMap((child) =>
    typeof child === "string" ? child.trim() : "comment" in child ? child.comment : [],
  );
  const named = Object.entries(attributes).filter(([attribute]) => !attribute.startsWith("xmlns"));
  return { name, kind: label, words: [...named.flat(), ...texts].join(" ") };
}

/** The names that a property has in the file, such as `cbc:PayableAmount`. */
function xmlNamesOf({ field }: Cell): string[] {
  return field?.name ? [field.name.local] : field?.slots.length === 1 ? [field.slots[0].label] : [];
}

function describeObject(model: SheetModel, node: Node, cells: Cell[], label: string): Description {
  const { cell, item } = node;
  const given = cells.filter((each) => each.leaf && !each.leaf.reference && !isCollection(each) && isGiven(each));
  const others = cells.flatMap(({ definition, value }) =>
    definition?.kind === "anyAttributes" ? Object.entries(value ?? {}).flat() : [],
  );
  const texts = given.flatMap((each) => [textOf(model, each), ...xmlNamesOf(each)]);
  const words = [item?.slot.label, ...texts, ...others].join(" ");
  if (!cell || !goesByProperty(node)) return { kind: kindOf(node), name: label, words };
  // The items of a list are told apart by their labels, and a single object by its property.
  const isOneOfMany = cell.collection && holdsItems(cell.holder) && sizeOf(cell.holder) > 1;
  return isOneOfMany
    ? { kind: titleOfProperty(cell), name: label, words }
    : { kind: label, name: titleOfProperty(cell), words };
}

/** Every object that the descriptors show, parents first. */
export function outlineOf(model: SheetModel, idOf: (object: object) => number): OutlineEntry[] {
  const { rootNode } = model;
  const labels = new Map([[rootNode.object, labelsOf(model, [rootNode])[0]]]);
  return Array.from(walkNodes(model, rootNode), ({ node, depth, cells, children }) => {
    noteLabels(model, children, labels);
    const { object, path } = node;
    const label = labels.get(object) ?? "";
    const { kind, name, words } = isElement(object)
      ? describeElement(object, label)
      : describeObject(model, node, cells, label);
    return { id: idOf(object), path, depth, kind, name, words: words.slice(0, MOST_SEARCHED) };
  });
}
