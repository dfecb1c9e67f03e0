// What the BPMN viewer gets. bpmn-js reads less than BPMN allows, so it gets a copy that it can draw.

import type { ModelIndex } from "../../descriptors/model-index.js";
import { listOf } from "../../errors/wording.js";
import type { Document } from "../../factory/index.js";
import { isOfType, pathOf } from "../../factory/internal.js";
import { untypedMapper } from "../../plain/mapper.js";
import * as b from "../../process/bpmn/model.generated.js";
import { bpmn } from "../../process/index.js";
import type { Limits } from "../../xmlio/limits.js";
import { localOf } from "../../xmlio/namespaces.js";
import { isElement, type XmlElement } from "../../xmlio/tree.js";
import type { Diagram } from "./protocol.js";

/** The ids that bpmn-js takes. */
const DRAWABLE_ID = /^[a-z_][\w.-]*$/i;
/** The names of the attributes and elements that hold an id, or a qualified name that ends with one. */
const HOLDS_ID = /Refs?$|^(id|default|bpmnElement|sourceElement|targetElement|labelStyle|incoming|outgoing)$/;
const COLOUR = /:(fill|stroke|background-color|border-color|color)$/;

/** For each id of the model, the one that the viewer gets. */
function drawableIds(index: ModelIndex): Map<string, string> {
  const ids = [...index.all()].flatMap(({ plan, object }) => plan.key?.textOf(object) ?? []);
  return new Map(ids.map((id, number) => [id, DRAWABLE_ID.test(id) ? id : `_propbind_${number}`]));
}

/** Writes each id as the viewer takes it, and each reference without its prefix: `tns:größe` becomes `_propbind_7`. */
function replaceIds(root: XmlElement, ids: Map<string, string>): void {
  const drawable = (text: string): string =>
    ids.get(text.trim()) ?? ids.get(text.trim().replace(/^[^:]*:/, "")) ?? text;
  const elements = [root];
  for (const element of elements) {
    const { attributes, children } = element;
    for (const name of Object.keys(attributes)) if (HOLDS_ID.test(name)) attributes[name] = drawable(attributes[name]);
    if (HOLDS_ID.test(localOf(element.name)) && typeof children[0] === "string") children[0] = drawable(children[0]);
    for (const child of children) if (isElement(child)) elements.push(child);
  }
}

/** The viewer reaches a process in a collaboration only through its pool, so one that has lost that gets a pool with no shape. */
function addMissingPools(
  root: XmlElement,
  { diagrams }: b.Definitions,
  index: ModelIndex,
  ids: Map<string, string>,
): void {
  const processOf = (element: unknown): unknown => {
    let item = index.itemOf(element);
    while (item && !isOfType(item, b.Process)) item = item.parent;
    return item?.object;
  };
  for (const [number, { plane }] of diagrams.entries()) {
    const { id = "", participant } = (plane?.bpmnElement ?? {}) as Partial<b.Collaboration>;
    const collaboration = root.children.filter(isElement).find(({ attributes }) => attributes.id === ids.get(id));
    if (!plane || !participant || !collaboration) continue;
    const drawn = new Set(
      plane.elements.map((each) => processOf((each as b.BPMNShape).bpmnElement) as b.Process | undefined),
    );
    for (const process of drawn) {
      if (!process?.id || participant.some(({ processRef }) => processRef === process)) continue;
      const processRef = ids.get(process.id) as string;
      const name = collaboration.name.replace(/collaboration$/, "participant");
      collaboration.children.unshift({
        name,
        attributes: { id: `_pool_${number}_${processRef}`, processRef },
        children: [],
      });
    }
  }
}

/** Names the nodes that no diagram has a shape for. What lies in a collapsed sub-process needs none. */
function noteOfUndrawn({ diagrams }: b.Definitions, index: ModelIndex): string | undefined {
  const drawn = new Set<unknown>(
    diagrams.flatMap(({ plane }) => plane?.elements.map((each) => (each as b.BPMNShape).bpmnElement) ?? []),
  );
  const missing = [...index.all()].filter(
    (item) => isOfType(item, b.FlowNode) && item.parent && isOfType(item.parent, b.Process) && !drawn.has(item.value),
  );
  const names = missing.map(({ object, slot }) => String(object.name || object.id || slot.label));
  return names.length === 0
    ? undefined
    : `Not drawn, since no diagram has a shape for ${names.length === 1 ? "it" : "them"}: ${listOf(names)}.`;
}

/** Undefined unless the document is BPMN and has something drawn. */
export function diagramOf(document: Document, index: ModelIndex, text: string, limits: Limits): Diagram | undefined {
  if (document.mapper !== bpmn) return undefined;
  const definitions = document.root as b.Definitions;
  if (!definitions.diagrams.some(({ plane }) => plane?.elements.length)) return undefined;
  const ids = drawableIds(index);
  const copy = untypedMapper().open(text, limits);
  replaceIds(copy.root, ids);
  addMissingPools(copy.root, definitions, index, ids);
  const items = [...index.all()];
  const titleOf = ({ name, plane }: b.BPMNDiagram, number: number): string => {
    const subject = plane?.bpmnElement as Partial<b.Process> | undefined;
    return subject?.name || name || subject?.id || `Diagram ${number + 1}`;
  };
  return {
    xml: copy.toString().replace(/^\uFEFF/, ""),
    diagrams: definitions.diagrams.map(titleOf),
    note: noteOfUndrawn(definitions, index),
    isColoured: items.some(
      (item) =>
        isOfType(item, b.DiagramElement) &&
        Object.keys(item.plan.anyAttributes?.get(item.object) ?? {}).some((name) => COLOUR.test(name)),
    ),
    paths: items.flatMap((item): Diagram["paths"] => {
      const id = item.plan.key?.textOf(item.object);
      return id === undefined ? [] : [[ids.get(id) as string, pathOf(item)]];
    }),
  };
}
