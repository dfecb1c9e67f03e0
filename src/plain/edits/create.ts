// Makes what a path lacks: for `settings/add[@key="mode"]`, a `<settings>` with an `<add key="mode">` in it.

import { isElement, type XmlElement } from "../../xmlio/tree.js";
import type { SetOptions } from "../api.js";
import { ATTRIBUTE, ELEMENT, type TreeNode } from "../xpath/nodes.js";
import { type Predicate, parseSimplePath, type SimpleStep } from "../xpath/simple-path.js";
import { noMatch, severalMatches, stepsOf } from "../xpath/steps.js";
import { appendChild } from "./children.js";
import { type Edit, elementOf } from "./edit.js";
import { addAttribute, resolveName } from "./names.js";

const nameOf = ({ prefix, local }: SimpleStep): string => (prefix === "" ? local : `${prefix}:${local}`);

function isNamed({ kind, prefix, local, descends }: SimpleStep): boolean {
  return (kind === "element" || kind === "attribute") && prefix !== "*" && local !== "*" && !descends;
}

/** The values that a predicate asks for. Undefined if it does not say what a new element would need. */
function valuesOf(predicate: Predicate): [SimpleStep, string][] | undefined {
  if (predicate.kind === "position") return predicate.position === 1 || predicate.position === "last" ? [] : undefined;
  if (predicate.kind === "and") return valuesOfAll(predicate.parts);
  if (predicate.kind !== "compare" || predicate.operator !== "=" || predicate.path.length > 1) return undefined;
  const [step] = predicate.path;
  const isSettable = isNamed(step) || step.kind === "self" || step.kind === "text";
  return isSettable && step.predicates.length === 0 ? [[step, String(predicate.value)]] : undefined;
}

function valuesOfAll(predicates: readonly Predicate[]): [SimpleStep, string][] | undefined {
  const all = predicates.map(valuesOf);
  return all.includes(undefined) ? undefined : (all.flat() as [SimpleStep, string][]);
}

function newElement(edit: Edit, step: SimpleStep, text = ""): XmlElement {
  const { qualified, namespace } = resolveName(edit, nameOf(step));
  const element: XmlElement = {
    name: qualified,
    ...(namespace && { namespace }),
    attributes: {},
    children: text === "" ? [] : [text],
  };
  for (const [part, value] of valuesOfAll(step.predicates) ?? []) {
    edit.checkText(value);
    if (part.kind === "attribute") addAttribute(edit, element, resolveName(edit, nameOf(part)), value);
    else element.children.push(part.kind === "element" ? newElement(edit, part, value) : value);
  }
  return element;
}

function make(edit: Edit<SetOptions>, parent: TreeNode, step: SimpleStep): TreeNode {
  const { element } = parent;
  const isAttribute = step.kind === "attribute";
  const siblings = (): string[] =>
    isAttribute ? Object.keys(element.attributes) : element.children.filter(isElement).map(({ name }) => name);
  edit.options.onCreate?.(isAttribute ? `@${nameOf(step)}` : nameOf(step), parent.nodeName, siblings());
  if (isAttribute) {
    addAttribute(edit, element, resolveName(edit, nameOf(step)), "");
    return parent.leaf(ATTRIBUTE, nameOf(step), -1);
  }
  const child = newElement(edit, step);
  appendChild(edit.touch(element), child);
  return parent.elementAt(element.children.lastIndexOf(child), child);
}

export interface Completed {
  nodes: TreeNode[];
  made: Set<TreeNode>;
}

/** The matches of a path, after making those of its last steps that are missing. Without `create: true`, that is one bare name. */
export function completePath(edit: Edit<SetOptions>, path: string): Completed {
  const { query, options } = edit;
  const steps = stepsOf(path).map((step) => ({
    ...step,
    simple: parseSimplePath(step.text, query.variables)?.steps[0],
  }));
  const canMake = ({ before, simple }: (typeof steps)[number], index: number): boolean => {
    if (!simple || !isNamed(simple) || before === "/" || before.endsWith("//")) return false;
    if (options.create && simple.kind === "element") return valuesOfAll(simple.predicates) !== undefined;
    return index === steps.length - 1 && simple.predicates.length === 0;
  };
  const missing = steps.slice(steps.findLastIndex((step, index) => !canMake(step, index)) + 1);
  const made = new Set<TreeNode>();
  if (missing.length === 0) return { nodes: edit.targets(path), made };
  const start = missing[0].before.slice(0, -1) || ".";
  let nodes = edit.targets(start);
  for (const { before, text, simple } of missing) {
    nodes = nodes.flatMap((parent) => {
      if (parent.nodeType !== ELEMENT) elementOf(parent, before);
      const found = query.nodes(text, parent);
      if (found.length > 0) return found;
      const node = make(edit, parent, simple as SimpleStep);
      made.add(node);
      // A predicate such as `[@a="1" and @a="2"]` holds for nothing, and each run would make another element.
      if ((simple as SimpleStep).predicates.length > 0 && query.nodes(text, parent).length === 0)
        throw noMatch(query, before + text);
      return node;
    });
    if (nodes.length > 1 && !options.all) throw severalMatches(before + text, nodes);
  }
  return { nodes, made };
}

/** The places of a `set` or an `add`. `makesLastStep` is what it does where the option `create` is left out. */
export function placesOf(edit: Edit<SetOptions>, path: string, makesLastStep: boolean): Completed {
  const { create, all } = edit.options;
  const found = edit.query.nodes(path);
  const isComplete = found.length > 0 && !(create && all);
  return isComplete || !(create ?? makesLastStep)
    ? { nodes: edit.targets(path, found), made: new Set() }
    : completePath(edit, path);
}
